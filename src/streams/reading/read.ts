import type { Input } from '../../io/open-source.js';
import type { Alignment } from '../../model/alignment/alignment.js';
import { locate, UsageError } from '../../model/errors.js';
import type { GenomicRecord, RecordKind } from '../../model/record.js';
import { openInput } from './open-input.js';
import type { ReadOptions } from './options.js';
import { type Reading, RecordReader } from './record-reader.js';
import { select } from './select.js';

/** Reads records of any kind. */
export function read(input: Input, options: ReadOptions = {}): RecordReader {
  return new RecordReader({ open: () => openReading(input, options) });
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
  // A BED is valid with nothing in it, as `grep` may leave it.
  const formatIfEmpty = (kind ?? 'feature') === 'feature' ? 'bed' : undefined;
  const input = await openInput(location, { ...options, formatIfEmpty });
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
