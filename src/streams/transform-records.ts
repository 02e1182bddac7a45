import { type Duplex, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { UsageError } from '../model/errors.js';
import type { GenomicRecord, Header } from '../model/record.js';
import { checkRecords } from './check-records.js';
import { peekHeader } from './peek-header.js';
import type { HeaderChange } from './transforms.js';
import type { Source, Stage } from './types.js';

export interface TransformOutput<Out> {
  push(record: Out): void;
}

export type TransformDone<Out> = (error?: Error | null, record?: Out) => void;

/**
 * A function as through2 takes it: one that calls `done`, or an `async` one that returns a record or nothing.
 * Both may `this.push` any number of records.
 */
export type RecordTransform<In, Out> = (
  this: TransformOutput<Out>,
  record: In,
  encoding: unknown,
  done: TransformDone<Out>,
) => unknown;

export interface TransformRecordsOptions<In extends GenomicRecord, Out extends GenomicRecord> {
  /** Called after the last record. */
  readonly flush?: (this: TransformOutput<Out>, done: TransformDone<Out>) => unknown;
  /** Records of another kind need a header of that kind. */
  readonly header?: HeaderChange<In, Out>;
}

const BATCH_SIZE = 1024;

/** Makes a stage of a transform that takes one record at a time: a through2 function, or a stream in object mode. */
export function transformRecords<In extends GenomicRecord, Out extends GenomicRecord = In>(
  transform: RecordTransform<In, Out> | Duplex,
  { flush, header: change = (header) => header as Header as Header<Out> }: TransformRecordsOptions<In, Out> = {},
): Stage<In, Out> {
  if (typeof transform !== 'function') checkStream(transform, flush);
  return async function* (batches, context) {
    const stream = typeof transform === 'function' ? await createStream(transform, flush) : transform;
    const { header: first, source, close } = await peekHeader(batches);
    const toOutput = (from: Header<In>): Header<Out> => (typeof change === 'function' ? change(from) : change);
    let header: Header<Out>;
    const input = Readable.from(eachRecord(source, first, (from) => (header = toOutput(from))));
    const abort = (): void => void stream.destroy(context?.signal?.reason);
    try {
      header = toOutput(first);
      yield { header, records: [] };
      context?.signal?.throwIfAborted();
      context?.signal?.addEventListener('abort', abort);
      input.on('error', (error) => stream.destroy(error)).pipe(stream);
      for await (const record of stream) {
        const records = await withWaiting<Out>(record, stream);
        checkRecords(records, header);
        yield { header, records };
      }
    } finally {
      context?.signal?.removeEventListener('abort', abort);
      input.destroy();
      close();
    }
  };
}

function checkStream(stream: Duplex, flush: unknown): void {
  if (!stream.readableObjectMode || !stream.writableObjectMode) {
    throw new UsageError('a stream that transforms records must be in object mode, as through2.obj makes it');
  }
  if (flush !== undefined) throw new UsageError('flush goes with a function. A stream brings its own');
}

async function createStream(transform: unknown, flush: unknown): Promise<Duplex> {
  const { objectTransform } = await import('through2');
  return objectTransform({ highWaterMark: BATCH_SIZE }, transform as never, flush as never) as unknown as Duplex;
}

async function* eachRecord<R extends GenomicRecord>(
  source: Source<R>,
  first: Header<R>,
  onNewHeader: (header: Header<R>) => void,
): AsyncGenerator<R> {
  let seen = first;
  for await (const { header, records } of source) {
    if (header !== seen) onNewHeader(header);
    seen = header;
    yield* records;
  }
}

/** One turn of the event loop lets the transform catch up, so that a batch is more than one record. */
async function withWaiting<R>(first: R, stream: Duplex): Promise<R[]> {
  await setImmediate();
  const records = [first];
  while (records.length < BATCH_SIZE && stream.readableLength > 0) {
    const next: R | null = stream.read();
    if (next === null) break;
    records.push(next);
  }
  return records;
}
