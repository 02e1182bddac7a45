import { Readable } from 'node:stream';
import { formatFromExtension } from '../../formatters/registry.js';
import { LookAhead } from '../../io/look-ahead.js';
import { openPieces } from '../../io/open-pieces.js';
import { type Input, openSource } from '../../io/open-source.js';
import { readLines } from '../../io/read-lines.js';
import { byteOrderMarkSize } from '../../io/text-encoding.js';
import { DataError, locate, quote } from '../../model/errors.js';
import type { RegionRequest, Target } from '../../model/resolve-regions.js';
import type { ReadOptions } from '../reading/options.js';
import { read } from '../reading/read.js';

type Options = Pick<ReadOptions, 'signal' | 'onWarning'>;

const ENOUGH_TO_TELL = 64 * 1024;
const COMMENT = /^\s*(?:#|$)/;
/** One region as people type it, or a contig and one position as bcftools takes them. */
const LIST_LINE = /^\s*(?:([^\s@>{[\0][^\s\0]*|\{\S+\}\S*)|(\S+)[\t ]+(\d+))\s*$/;

/** The regions in any file of records with positions, or in a list with one region on each line. */
export async function readRegions(input: Input, options: Options = {}): Promise<RegionRequest[]> {
  const source = await openSource(input);
  const { name } = source;
  try {
    // It may be a pipe, so the bytes that tell its kind are read once and passed on.
    const text = await LookAhead.open((await openPieces(source)).pieces, name);
    while (!text.atEnd && text.head.length < ENOUGH_TO_TELL) await text.extend();
    const bytes = Readable.from(text.chunks(1));
    if (isList(text.head, name)) return parseList(await readLines(bytes));
    return await readTargets(source.location ?? bytes, { ...options, name, threads: 1 });
  } catch (error) {
    throw locate(error, { file: name });
  } finally {
    source.close();
  }
}

function isList(head: Buffer, name: string): boolean {
  const lines = head.toString('latin1', byteOrderMarkSize(head), ENOUGH_TO_TELL).split('\n');
  const content = lines.filter((line) => !COMMENT.test(line));
  if (content.length === 0) return head.length < ENOUGH_TO_TELL;
  const named = formatFromExtension(name);
  return (
    (named === undefined || named.encoding === 'text') && content.slice(0, 3).every((line) => LIST_LINE.test(line))
  );
}

function parseList(lines: readonly string[]): RegionRequest[] {
  return lines.flatMap((line, number): RegionRequest[] => {
    if (COMMENT.test(line)) return [];
    const [, text, contig, position] = LIST_LINE.exec(line) ?? [];
    if (text !== undefined) return [text.replace(/^"(.*)"$/, '$1')];
    if (contig !== undefined)
      return [{ contig, start: Math.max(0, Number(position) - 1), end: Math.max(1, Number(position)) }];
    const reason = `${quote(line)} is neither a region such as chr1:1000-2000, nor a contig and a position`;
    throw new DataError(reason, { place: `line ${number + 1}` });
  });
}

async function readTargets(input: Input, options: ReadOptions): Promise<Target[]> {
  const targets: Target[] = [];
  for await (const { header, records } of read(input, options)) {
    if (header.kind === 'sequence' || header.kind === 'line') {
      throw new DataError(
        `holds ${header.textFormat}, which has no positions. Give regions as BED, or one on each line`,
      );
    }
    for (const { contig, start = 0, end = 0 } of records) {
      if (contig !== undefined)
        targets.push({ contig, start, end, contigLength: header.dictionary.get(contig)?.length });
    }
  }
  return targets;
}
