import { Readable } from 'node:stream';
import { detectFormat } from '../../formatters/registry.js';
import { LookAhead } from '../../io/look-ahead.js';
import { openBlockBatches } from '../../io/open-block-batches.js';
import { type Input, openSource } from '../../io/open-source.js';
import { readLines } from '../../io/read-lines.js';
import { byteOrderMarkSize } from '../../io/text-encoding.js';
import { DataError, locate } from '../../model/errors.js';
import type { RegionRequest, Target } from '../../model/resolve-regions.js';
import { decodeText } from '../../model/text.js';
import type { OpenOptions } from '../reading/open-input.js';
import type { ReadOptions } from '../reading/options.js';
import { read } from '../reading/read.js';
import { faiAsHeader, isDict } from '../sequences/contigs-as-header.js';
import { isComment, parseListLine, parseRegionList } from './region-list.js';

type Options = Pick<ReadOptions, 'signal' | 'onWarning'>;

const ENOUGH_TO_TELL = 64 * 1024;

/** The regions in any file of records with positions, or in a list with one on each line. A `.fai` or `.dict` gives whole contigs. */
export async function readRegions(input: Input, options: Options = {}): Promise<RegionRequest[]> {
  const source = await openSource(input);
  const { name } = source;
  try {
    // It may be a pipe, so the bytes that tell its kind are read once and passed on.
    const text = await LookAhead.open((await openBlockBatches(source)).blockBatches, name);
    while (!text.atEnd && text.head.length < ENOUGH_TO_TELL) await text.extend();
    const bytes = Readable.from(text.chunks(1));
    if (isList(text.head, name)) return parseRegionList(await readLines(bytes));
    return await readTargets(source.location ?? bytes, { ...options, name, threads: 1 });
  } catch (error) {
    throw locate(error, { file: name });
  } finally {
    source.close();
  }
}

function isList(head: Buffer, name: string): boolean {
  const content = head.subarray(byteOrderMarkSize(head), ENOUGH_TO_TELL);
  const first = decodeText(content)
    .split('\n')
    .find((line) => !isComment(line));
  if (first === undefined) return head.length < ENOUGH_TO_TELL;
  const found = detectFormat(content, name);
  return found === undefined || (found.likelihood === 'possible' && parseListLine(first) !== undefined);
}

async function readTargets(input: Input, options: ReadOptions): Promise<Target[]> {
  const targets: Target[] = [];
  const opening: OpenOptions = { ...options, faiFormat: faiAsHeader };
  const reader = read(input, opening);
  const {
    format,
    header: { dictionary },
  } = (await reader.prepare()).input;
  if (format === faiAsHeader || isDict(format, options.name)) {
    reader.close();
    return dictionary.contigs.map(({ name, length }) => ({
      contig: name,
      start: 0,
      end: length ?? Infinity,
      contigLength: length,
    }));
  }
  for await (const { header, records } of reader) {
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
