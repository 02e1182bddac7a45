import type { Checking, FramedOutFormatter, ParsedHeader } from '../../formatters/format.js';
import { resolveFormat } from '../../formatters/registry.js';
import type { BlockBatch } from '../../io/block-batch.js';
import { NO_BYTES } from '../../io/small-buffers.js';
import { asBuffer } from '../../io/threads/shared-memory.js';
import { defineTask } from '../../io/threads/task.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { FrameReader } from '../reading/frame-reader.js';
import { Arena } from './arena.js';
import { useInSlices } from './block-batch-slices.js';
import { HeldWarnings, type JobWarnings, type KernelSetup, prepareForJobs } from './prepare-kernel.js';

export interface BlockBatchSetup extends KernelSetup {
  readonly file: string;
  readonly format: string;
  readonly checking: Checking;
  readonly headerBytes: Uint8Array;
  readonly givesLists: boolean;
}

export interface BlockBatchJob {
  readonly blockBatch: BlockBatch;
  /** Shared memory for the kernel's output. */
  readonly memory: Uint8Array;
}

export interface BlockBatchResult extends JobWarnings {
  /** The bytes before the first whole record, and after the last. */
  readonly head: Uint8Array;
  readonly tail: Uint8Array;
  readonly frameCount: number;
  readonly partial: unknown;
  readonly bytes: Uint8Array;
}

/** Records are still in the processor's cache when a kernel gets them. Smaller slices cost more in calls and compiling. */
const SLICE_SIZE = 500 * 1024;

/** A thread runs one block batch at a time, so all its readers share this. */
const arena = new Arena();

const refuseToSkip = {
  add(error: unknown): never {
    throw error;
  },
};

/**
 * Unpacks a block batch, guesses where its first record begins, and runs the kernel on its whole records.
 * It gives undefined on any fault: only a reader that comes in order can tell a bad record
 * from a bad guess, and name its line.
 */
export const blockBatchTask = defineTask(import.meta.url, 'block-batch', async (setup: BlockBatchSetup) => {
  const held = new HeldWarnings();
  const context = {
    file: setup.file,
    checking: setup.checking,
    warn: held.warn,
    allocate: (size: number) => arena.allocate(size),
  };
  const formatter = (await resolveFormat(setup.format).loadOutFormatter()) as FramedOutFormatter;
  const { header } = formatter.readHeader(asBuffer(setup.headerBytes), true, context) as ParsedHeader;
  const decoder = formatter.createDecoder(header, context);
  const work = await prepareForJobs(setup, header, held, context.allocate);

  // Other kinds come in small block batches anyway, and GFF's guess must see the whole of one.
  const sliceSize = setup.givesLists && header.kind === 'alignment' ? SLICE_SIZE : Infinity;

  function run({ blockBatch, memory }: BlockBatchJob): BlockBatchResult | undefined {
    arena.reset();
    const frames = new FrameReader(decoder, refuseToSkip, String);
    const output = new ByteWriter(asBuffer(memory));
    const partials: unknown[] = [];
    let head: Uint8Array | undefined;
    const rest = useInSlices(blockBatch, sliceSize, arena, (bytes) => {
      const start = head === undefined ? (decoder.guessStart?.(bytes) ?? -1) : 0;
      if (start < 0) return bytes;
      head ??= new Uint8Array(bytes.subarray(0, start));
      frames.carry = NO_BYTES;
      const records = frames.push(bytes.subarray(start));
      partials.push(work(records, output));
      // V8 may take to making these lists in its old generation, from where a dead one would keep its records alive.
      records.length = 0;
      return frames.carry;
    });
    if (head === undefined) return undefined;
    const partial = setup.givesLists ? partials.flat() : partials[0];
    const tail = new Uint8Array(rest);
    return { head, tail, frameCount: frames.count, partial, bytes: output.written(), ...held.take() };
  }

  return (job: BlockBatchJob): BlockBatchResult | undefined => {
    try {
      return run(job);
    } catch {
      return undefined;
    }
  };
});
