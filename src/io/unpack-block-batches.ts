import { type BlockBatch, releaseBlockBatch, unpackBlockBatch } from './block-batch.js';
import { runInOrder } from './threads/in-order.js';
import { Session } from './threads/session.js';
import { asBuffer, SharedBuffers } from './threads/shared-memory.js';
import { defineTask } from './threads/task.js';

const contentBuffers = new SharedBuffers(2 * 1024 * 1024 + 64 * 1024);

interface UnpackJob {
  readonly blockBatch: BlockBatch;
  /** Absent where the block batch's own bytes will do. */
  readonly memory: Uint8Array | undefined;
}

const unpackTask = defineTask(import.meta.url, 'unpack', () => ({ blockBatch, memory }: UnpackJob): void => {
  if (memory !== undefined) unpackBlockBatch(blockBatch, asBuffer(memory));
});

/** Each block batch with its wanted bytes, inflated on threads. Both last until the next is asked for. */
export async function* unpackBlockBatches(
  blockBatches: AsyncIterable<BlockBatch>,
  threads: number,
): AsyncGenerator<[BlockBatch, Buffer]> {
  const session = await Session.open(unpackTask, undefined, threads);
  for await (const [{ blockBatch, memory }] of runInOrder(session, toJobs(blockBatches))) {
    try {
      yield [blockBatch, asBuffer(memory ?? blockBatch.bytes).subarray(blockBatch.start, blockBatch.end)];
    } finally {
      if (memory !== undefined) contentBuffers.give(memory);
      releaseBlockBatch(blockBatch);
    }
  }
}

async function* toJobs(blockBatches: AsyncIterable<BlockBatch>): AsyncGenerator<UnpackJob> {
  for await (const blockBatch of blockBatches)
    yield { blockBatch, memory: blockBatch.isCompressed ? takeMemory(blockBatch.size) : undefined };
}

function takeMemory(size: number): Buffer {
  const memory = contentBuffers.take();
  return size <= memory.length ? memory.subarray(0, size) : Buffer.from(new SharedArrayBuffer(size));
}
