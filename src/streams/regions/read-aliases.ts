import { readLines } from '../../io/read-lines.js';
import type { Aliases } from '../../model/aliases.js';
import { DataError, quote } from '../../model/errors.js';

/** What tables such as NCBI's assembly reports put where a contig has no such name. */
const NO_NAME = /^(?:na|n\/a|\.|-|)$/i;

/** Reads a table in which each row lists names of one contig, as UCSC's chromAlias files do. */
export async function readAliases(location: string): Promise<Aliases> {
  const rows = (await readLines(location)).map((line) => (/^\s*(?:#|sep=.$)/.test(line) ? [] : splitRow(line)));
  const pairs = rows.flatMap((row) => row.slice(1).map((name): [string, string] => [row[0], name]));
  if (pairs.length === 0) {
    throw new DataError('no row has two names. Put the names of one contig on each line, between tabs', {
      file: location,
    });
  }
  checkColumns(rows, location);
  return pairs;
}

function splitRow(line: string): string[] {
  const cells = line.includes('\t') ? line.split('\t') : line.split(/[\s,;]+/);
  return cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1')).filter((name) => !NO_NAME.test(name));
}

/** A third column that names the source, such as "ensembl", would otherwise make all contigs one. */
function checkColumns(rows: readonly string[][], file: string): void {
  const firstRows = new Map<string, number>();
  rows.forEach((row, number) => {
    for (const name of row.length > 2 ? row.slice(2) : []) {
      const earlier = rows[firstRows.get(name) ?? number];
      if (earlier[0] !== row[0] && earlier[1] !== row[1]) {
        const reason = `${quote(name)} would make ${quote(earlier[0])} and ${quote(row[0])} one contig`;
        throw new DataError(`${reason}. Keep only the columns of contig names`, { file, place: `line ${number + 1}` });
      }
      firstRows.set(name, number);
    }
  });
}
