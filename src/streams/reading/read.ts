import type { Input } from '../../io/open-source.js';
import type { Alignment } from '../../model/alignment/alignment.js';
import { locate, UsageError } from '../../model/errors.js';
import type { GenomicRecord, RecordKind } from '../../model/record.js';
import { type OpenOptions, openInput } from './open-input.js';
import type { ReadOptions } from './options.js';
import { type Reading, RecordReader } from './record-reader.js';
import { select } from './select.js';

/** These are valid with nothing in them, as `grep` may leave them. */
const VALID_WHEN_EMPTY: Partial<Record<RecordKind, string>> = { feature: 'bed', sequence: 'fastq' };

/** Reads records of any kind. */
export function read(input: Input, options: ReadOptions = {}): RecordReader {
  return new RecordReader({ open: () => openReading(input, options) });
}

/** Like `read`, where an empty pipe stands for a FASTQ without reads. */
export function readOrNoReads(input: Input, options: ReadOptions = {}): RecordReader {
  const withDefault: OpenOptions = { ...options, formatIfEmpty: VALID_WHEN_EMPTY.sequence };
  return read(input, withDefault);
}

/** Reads SAM, BAM, CRAM, or a container that holds alignments. */
export function readAlignments(input: Input, options: ReadOptions = {}): RecordReader<Alignment> {
  return readKind('alignment', input, options);
}

export function readKind<R extends GenomicRecord>(
  kind: R['kind'],
  input: Input,
  options: ReadOptions,
): RecordReader<R> {
  return new RecordReader({ open: () => openReading(input, options, kind) });
}

async function openReading(location: Input, options: ReadOptions, kind?: RecordKind): Promise<Reading> {
  const input = await openInput(location, { formatIfEmpty: VALID_WHEN_EMPTY[kind ?? 'feature'], ...options });
  const { source, format, header } = input;
  try {
    if (kind !== undefined && header.kind !== kind) {
      throw new UsageError(`${source.name}: ${kind}s are needed here, but this ${format.name} holds ${header.kind}s`);
    }
    return { input, selection: await select(input) };
  } catch (error) {
    input.close();
    throw locate(error, { file: source.name });
  }
}
