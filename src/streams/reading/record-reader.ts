import type { Conversion } from '../../formatters/format.js';
import { locate, UsageError } from '../../model/errors.js';
import type { Batch, GenomicRecord, Header } from '../../model/record.js';
import { type BoundStep, prepareSteps } from '../kernels/step.js';
import { BodyReader } from './body-reader.js';
import type { OpenInput, StreamInput } from './open-input.js';
import type { Selection } from './selection.js';

/** @internal */
export interface Reading {
  readonly input: OpenInput;
  readonly selection: Selection;
}

/** @internal A reading with its steps, those of the selection first. */
export interface PreparedReading extends Reading {
  readonly steps: readonly BoundStep[];
  readonly chain: Conversion;
}

/** @internal */
interface ReaderState {
  open(): Promise<Reading>;
  opened?: Promise<Reading>;
  isUsed?: boolean;
  /** A pipeline's signal, which arrives after the reader has been made. */
  signal?: AbortSignal;
  interrupt?: (reason: unknown) => void;
}

/** @internal The key under which a source names its reader. Ask with `readerOf`. */
export const READER = Symbol('reader');

/** The records of one input, in batches. Nothing is opened until something is asked for, and it can be read once. */
export class RecordReader<R extends GenomicRecord = GenomicRecord> implements AsyncIterable<Batch<R>> {
  private prepared: Promise<PreparedReading> | undefined;

  /** @internal Readers that differ by their steps alone share one `state`. */
  constructor(
    private readonly state: ReaderState,
    private readonly steps: readonly BoundStep[] = [],
  ) {}

  async header(): Promise<Header<R>> {
    return (await this.prepare()).chain.header as Header<R>;
  }

  /** Needed only if the records are not going to be read. */
  close(): void {
    this.state.opened?.then(({ input }) => input.close()).catch(() => {});
  }

  [Symbol.asyncIterator](): AsyncIterator<Batch<R>> {
    return this.batches();
  }

  /** @internal */
  get [READER](): this {
    return this;
  }

  /** @internal `fields` names all that the consumer will look at, for formats that can leave the rest out. */
  batches(fields?: readonly string[]): AsyncGenerator<Batch<R>> {
    return this.consume((reading) => readBatches(reading, fields) as AsyncIterable<Batch<R>>);
  }

  /** @internal The same input with one more step, which threads can then run. */
  through<Out extends GenomicRecord>(step: BoundStep): RecordReader<Out> {
    return new RecordReader(this.state, [...this.steps, step]);
  }

  /** @internal */
  closeOn(signal: AbortSignal): this {
    signal.throwIfAborted();
    if (this.state.signal === signal) return this;
    this.state.signal = signal;
    signal.addEventListener('abort', this.onAbort);
    return this;
  }

  private readonly onAbort = (): void => {
    this.state.interrupt?.(this.state.signal?.reason);
    this.close();
  };

  /** @internal */
  prepare(): Promise<PreparedReading> {
    this.state.opened ??= this.state.open();
    const { opened } = this.state;
    this.prepared ??= new Promise<Reading>((resolve, reject) => {
      this.state.interrupt = reject;
      opened.then(resolve, reject);
    }).then(async ({ input, selection }) => {
      const steps = [...selection.steps, ...this.steps];
      try {
        return { input, selection, steps, chain: await prepareSteps(steps, input.header, input.context.warn) };
      } catch (error) {
        input.close();
        throw locate(error, { file: input.source.name });
      }
    });
    return this.prepared;
  }

  /** @internal The one pass over the input, by any driver. It names the file in errors, and closes it. */
  async *consume<T>(drive: (reading: PreparedReading) => AsyncIterable<T>): AsyncGenerator<T> {
    if (this.state.isUsed) throw new UsageError('a reader can be read once. Make another to read the input again');
    this.state.isUsed = true;
    const reading = await this.prepare();
    const { input } = reading;
    try {
      yield* drive(reading);
      input.skipped.report();
      reading.selection.finish?.();
    } catch (error) {
      for (const signal of [input.options.signal, this.state.signal]) signal?.throwIfAborted();
      throw locate(error, { file: input.source.name });
    } finally {
      this.state.signal?.removeEventListener('abort', this.onAbort);
      input.close();
    }
  }
}

async function* readBatches(reading: PreparedReading, fields: readonly string[] | undefined): AsyncGenerator<Batch> {
  const { chain } = reading;
  let isFirst = true;
  for await (const decoded of decode(reading, fields)) {
    const records = chain.apply(decoded);
    if (records.length > 0 || isFirst) yield { header: chain.header, records };
    isFirst = false;
  }
}

/** @internal Tells a format with a container of its own which records and fields it may leave out. */
export function setWanted(
  { wanted }: StreamInput,
  { selection, steps }: PreparedReading,
  fields: readonly string[] | undefined,
): void {
  wanted.regions = selection.hint;
  wanted.noteContig = selection.noteContig;
  const needs = [fields, ...steps.map((step) => step.fields)];
  if (needs.every((named) => named !== undefined)) wanted.fields = [...new Set(needs.flat())];
}

async function* decode(
  reading: PreparedReading,
  fields: readonly string[] | undefined,
): AsyncGenerator<readonly GenomicRecord[]> {
  const { input, selection } = reading;
  if (input.isFramed) return yield* new BodyReader(input, selection.body ?? input.body).decode();
  setWanted(input, reading, fields);
  yield input.firstBatch.records;
  for await (const { records } of { [Symbol.asyncIterator]: () => input.rest }) {
    input.options.signal?.throwIfAborted();
    yield records;
  }
}
