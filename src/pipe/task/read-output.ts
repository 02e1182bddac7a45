import { createReadStream, statSync, truncateSync } from 'node:fs';
import { NEWLINE } from '../../formatters/text-lines.js';
import { isGzip } from '../../io/bgzf/block.js';
import { readAt } from '../../io/byte-source.js';
import { openFileSource } from '../../io/file-source.js';
import type { Compression } from '../../io/open-block-batches.js';
import { DataError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import { encodeText } from '../../model/text.js';
import type { ReadOptions } from '../../streams/reading/options.js';
import { read } from '../../streams/reading/read.js';
import { readOrLines } from '../../streams/reading/read-or-lines.js';
import type { RecordReader } from '../../streams/reading/record-reader.js';
import type { Source } from '../../streams/types.js';
import { BgzfFile } from '../store/bgzf-file.js';
import { readBlockRuns } from '../store/block-runs.js';
import { RangeList } from '../store/range-list.js';
import { createInflater } from '../store/read-slice.js';

const SEARCH_STEP = 64 * 1024;

export interface OutputOptions extends ReadOptions {
  /** Whether the tool was stopped while it wrote. */
  readonly isPartial: boolean;
  inputHeader(): Promise<Header>;
}

/** The records in what a tool wrote, or undefined if it wrote nothing. */
export async function readOutput(path: string, options: OutputOptions): Promise<Source | undefined> {
  if (statSync(path).size === 0) return undefined;
  if (options.isPartial) return readWholeRecords(path, options);
  const reader = await open(path, options);
  try {
    const { input } = await reader.prepare();
    await input.checkEndMarker();
    const { encoding, name } = input.format;
    // A file may lack its last line end, but here that is the only sign of a record that was cut short.
    if (encoding === 'text' && name !== 'json' && !(await endsWithLineEnd(path, input.compression))) {
      throw new DataError('truncated: its last line has no end');
    }
    return reader;
  } catch (error) {
    reader.close();
    throw error;
  }
}

export async function looksLikeFeatures(path: string): Promise<boolean> {
  const reader = readOrLines(path, { onWarning: () => {} });
  const header = await reader.header().catch(() => undefined);
  reader.close();
  return header?.kind === 'feature';
}

async function endsWithLineEnd(path: string, compression: Compression): Promise<boolean> {
  const { size } = statSync(path);
  if (compression !== 'bgzf') return (await findLastLineEnd(path)) === size;
  const blocks = new BgzfFile(path, size);
  try {
    const end = blocks.endBy(Infinity);
    if (!end) return true;
    const lastByte = new RangeList();
    lastByte.add(end - 1, end);
    for await (const run of readBlockRuns({ parts: blocks.toParts(lastByte) })) {
      if (createInflater()(run)[0] !== NEWLINE) return false;
    }
    return true;
  } finally {
    blocks.close();
  }
}

/** Reads without their header, as plain `samtools view` writes them, get the input's. */
async function open(path: string, options: OutputOptions): Promise<RecordReader> {
  const reader = readOrLines(path, options);
  const { format, header, compression } = (await reader.prepare()).input;
  if (format.name !== 'sam' || header.lines.length > 0 || compression !== 'none') return reader;
  const inputHeader = await options.inputHeader();
  if (inputHeader.kind !== 'alignment') return reader;
  reader.close();
  async function* withHeader(): AsyncGenerator<Buffer> {
    yield encodeText(inputHeader.lines.map((line) => `${line}\n`).join(''));
    yield* createReadStream(path);
  }
  return read(withHeader(), { ...options, format, name: path });
}

async function readWholeRecords(path: string, options: OutputOptions): Promise<Source | undefined> {
  try {
    const reader = await open(path, options);
    const { format } = (await reader.prepare()).input;
    if (format.encoding !== 'text') return untilFault(reader, await reader.header());
    reader.close();
    const size = await findLastLineEnd(path);
    truncateSync(path, size);
    const whole = size === 0 ? undefined : await open(path, options);
    const header = await whole?.header();
    return whole && header && untilFault(whole, header);
  } catch (error) {
    if (error instanceof DataError) return undefined;
    throw error;
  }
}

async function* untilFault(reader: RecordReader, header: Header): Source {
  yield { header, records: [] };
  try {
    yield* reader;
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
  }
}

/** The offset after it. A compressed file counts as whole, since it has an end of its own. */
async function findLastLineEnd(path: string): Promise<number> {
  const source = await openFileSource(path);
  const { size = 0 } = source;
  try {
    if (isGzip(await readAt(source, 0, 2))) return size;
    for (let end = size; end > 0; end -= SEARCH_STEP) {
      const start = Math.max(0, end - SEARCH_STEP);
      const found = (await readAt(source, start, end - start)).lastIndexOf(NEWLINE);
      if (found >= 0) return start + found + 1;
    }
    return 0;
  } finally {
    source.close();
  }
}
