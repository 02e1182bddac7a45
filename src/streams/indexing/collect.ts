import { type Piece, releasePiece, unpackPiece } from '../../io/piece.js';
import { runInOrder } from '../../io/threads/in-order.js';
import { Session } from '../../io/threads/session.js';
import { asBuffer, SharedBuffers } from '../../io/threads/shared-memory.js';
import { defineTask } from '../../io/threads/task.js';
import type { GenomicRecord } from '../../model/record.js';
import { BodyReader } from '../reading/body-reader.js';
import type { FramedInput } from '../reading/open-input.js';
import type { Collector } from './collectors.js';

interface InflateJob {
  readonly piece: Piece;
  readonly memory: Uint8Array;
}

const contentBuffers = new SharedBuffers(3 * 1024 * 1024);

const inflateTask = defineTask(
  import.meta.url,
  'inflateForIndex',
  () =>
    ({ piece, memory }: InflateJob): Uint8Array =>
      unpackPiece(piece, piece.size <= memory.length ? asBuffer(memory) : undefined),
);

/** Gives a collector every record of an input, with its offsets. No record is kept, so their memory is used again. */
export async function collect(input: FramedInput, collector: Collector): Promise<void> {
  const reader = new BodyReader(input, input.body);
  const lengths: number[] = [];
  let end = input.bodyOffset ?? 0;
  function add(records: readonly GenomicRecord[]): void {
    for (let index = 0; index < records.length; index++) {
      const start = end + lengths[2 * index];
      end = start + lengths[2 * index + 1];
      collector.add(records[index], start, end);
    }
    lengths.length = 0;
  }
  add(reader.frames.push(input.body.first, lengths));
  const session = await Session.open(inflateTask, undefined, input.threads);
  for await (const [{ piece }, bytes] of runInOrder(session, withMemory(input.body.pieces))) {
    reader.reach(piece);
    const records = reader.frames.push(asBuffer(bytes), lengths);
    add(records);
    releasePiece(piece);
    // Without a whole record, the frame reader is still gathering these bytes.
    if (records.length === 0) continue;
    reader.frames.carry = Buffer.from(reader.frames.carry);
    contentBuffers.give(bytes);
  }
  add(reader.frames.end(lengths));
  input.skipped.report();
}

async function* withMemory(pieces: AsyncIterable<Piece>): AsyncGenerator<InflateJob> {
  for await (const piece of pieces) yield { piece, memory: contentBuffers.take() };
}
