import { type Piece, releasePiece, unpackPiece } from './piece.js';
import { runInOrder } from './threads/in-order.js';
import { Session } from './threads/session.js';
import { asBuffer, SharedBuffers } from './threads/shared-memory.js';
import { defineTask } from './threads/task.js';

const contentBuffers = new SharedBuffers(2 * 1024 * 1024 + 64 * 1024);

interface UnpackJob {
  readonly piece: Piece;
  /** Absent where the piece's own bytes will do. */
  readonly memory: Uint8Array | undefined;
}

const unpackTask = defineTask(import.meta.url, 'unpack', () => ({ piece, memory }: UnpackJob): void => {
  if (memory !== undefined) unpackPiece(piece, asBuffer(memory));
});

/** Each piece with its wanted bytes, inflated on threads. Both last until the next is asked for. */
export async function* unpackPieces(pieces: AsyncIterable<Piece>, threads: number): AsyncGenerator<[Piece, Buffer]> {
  const session = await Session.open(unpackTask, undefined, threads);
  for await (const [{ piece, memory }] of runInOrder(session, toJobs(pieces))) {
    try {
      yield [piece, asBuffer(memory ?? piece.bytes).subarray(piece.start, piece.end)];
    } finally {
      if (memory !== undefined) contentBuffers.give(memory);
      releasePiece(piece);
    }
  }
}

async function* toJobs(pieces: AsyncIterable<Piece>): AsyncGenerator<UnpackJob> {
  for await (const piece of pieces) yield { piece, memory: piece.isCompressed ? takeMemory(piece.size) : undefined };
}

function takeMemory(size: number): Buffer {
  const memory = contentBuffers.take();
  return size <= memory.length ? memory.subarray(0, size) : Buffer.from(new SharedArrayBuffer(size));
}
