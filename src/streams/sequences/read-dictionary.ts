import { Readable } from 'node:stream';
import { formatFromExtension } from '../../formatters/registry.js';
import { LookAhead } from '../../io/look-ahead.js';
import { openBlockBatches } from '../../io/open-block-batches.js';
import { type Input, openSource } from '../../io/open-source.js';
import { readLines } from '../../io/read-lines.js';
import { parseFai } from '../../io/reference/fai.js';
import { nameOfTitle } from '../../io/reference/fasta-scanner.js';
import { byteOrderMarkSize } from '../../io/text-encoding.js';
import { AlignmentHeader } from '../../model/alignment/alignment.js';
import { type Contig, SequenceDictionary } from '../../model/dictionary.js';
import { DataError, locate, quote } from '../../model/errors.js';
import { checkLimit, MAX_CONTIGS } from '../../model/limits.js';
import type { Header } from '../../model/record.js';
import { toUpperCase } from '../../model/sequence/letters.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import type { ReadOptions } from '../reading/options.js';
import { read } from '../reading/read.js';
import type { Source } from '../types.js';

export interface DictionaryOptions extends ReadOptions {
  /** The `uri` to give contigs that are measured from their bases. */
  readonly uri?: string;
}

const ENOUGH_TO_TELL = 4096;
const SIZE_LINE = /^([^\s>@#]\S*)[\t ]+(\d+)\s*$/;
const FAI_LINE = /^[^\t]+\t\d+\t\d+\t(\d+)\t(\d+)\s*$/;

/** The contigs of any file with a header, of a `.dict`, `.fai` or table of sizes, or of FASTA, with their MD5s. */
export async function readDictionary(input: Input, options: DictionaryOptions = {}): Promise<SequenceDictionary> {
  const source = await openSource(input, options.name, options.signal);
  const { name } = source;
  try {
    // It may be a pipe, so the bytes that tell its kind are read once and passed on.
    const text = await LookAhead.open((await openBlockBatches(source)).blockBatches, name);
    while (!text.atEnd && text.head.length < ENOUGH_TO_TELL) await text.extend();
    const parse = options.format === undefined ? chooseTableParser(text.head, name) : undefined;
    const again = source.size === undefined ? Readable.from(text.chunks(1)) : (source.location as string);
    const contigs = parse ? parse(await readLines(again)) : await readContigs(again, { ...options, name });
    return new SequenceDictionary(checkNames(contigs));
  } catch (error) {
    throw locate(error, { file: name });
  } finally {
    source.close();
  }
}

function chooseTableParser(head: Buffer, name: string): ((lines: readonly string[]) => Contig[]) | undefined {
  const first = /^[^#\s].*/m.exec(head.toString('latin1', byteOrderMarkSize(head), ENOUGH_TO_TELL))?.[0] ?? '';
  if (SIZE_LINE.test(first)) return parseSizes;
  const [, lineBases, lineBytes] = FAI_LINE.exec(first) ?? [];
  // BED can have five columns of this shape too.
  const fitsFai = formatFromExtension(name) === undefined && [1, 2].includes(Number(lineBytes) - Number(lineBases));
  if (!fitsFai && !/\.fai$/i.test(name)) return undefined;
  return (lines) => parseFai(lines).map((entry) => ({ name: entry.name, length: entry.length }));
}

function parseSizes(lines: readonly string[]): Contig[] {
  return lines.flatMap((line, index) => {
    if (/^\s*(?:#|$)/.test(line)) return [];
    const [, name, length] = SIZE_LINE.exec(line) ?? [];
    if (name !== undefined) return [{ name, length: Number(length) }];
    throw new DataError(`${quote(line)} is not a name and a length`, { place: `line ${index + 1}` });
  });
}

async function readContigs(input: Input, options: DictionaryOptions): Promise<readonly Contig[]> {
  const reader = read(input, options);
  try {
    const header = await reader.header();
    return header.kind === 'sequence'
      ? await measureSequences(reader as Source<Sequence>, options.uri)
      : declaredContigs(header);
  } finally {
    reader.close();
  }
}

function declaredContigs(header: Header): readonly Contig[] {
  const { contigs } = header.dictionary;
  if (contigs.length === 0)
    throw new DataError('declares no contigs. Give the reference, its .fai or a file with them in its header');
  if (!(header instanceof AlignmentHeader)) return contigs;
  return header.entries('SQ').map(({ AS, SP, UR }, number) => ({
    ...contigs[number],
    ...(AS && { assembly: AS }),
    ...(SP && { species: SP }),
    ...(UR && { uri: UR }),
  }));
}

/** The MD5 is that of the bases in upper case, as the SAM specification has it. */
async function measureSequences(source: Source<Sequence>, uri: string | undefined): Promise<Contig[]> {
  const { createHash } = await import('node:crypto');
  const contigs: Contig[] = [];
  const upper = Buffer.alloc(64 * 1024);
  let hash = createHash('md5');
  for await (const { records } of source) {
    for (const { bases, title, partStart, isContinued } of records) {
      for (let at = 0; at < bases.length; at += upper.length) {
        const some = bases.subarray(at, at + upper.length);
        toUpperCase(some, upper);
        hash.update(upper.subarray(0, some.length));
      }
      if (isContinued) continue;
      checkLimit('the number of contigs', contigs.length + 1, MAX_CONTIGS);
      contigs.push({
        name: nameOfTitle(title),
        length: partStart + bases.length,
        md5: hash.digest('hex'),
        ...(uri && { uri }),
      });
      hash = createHash('md5');
    }
  }
  return contigs;
}

export function checkNames(contigs: readonly Contig[]): readonly Contig[] {
  const names = new Set<string>();
  for (const [number, { name }] of contigs.entries()) {
    const fault = name === '' ? 'it has no name' : names.has(name) && `the name ${quote(name)} is used twice`;
    if (fault) throw new DataError(`${fault}. Give each its own`, { place: `contig ${number + 1}` });
    names.add(name);
  }
  return contigs;
}
