import { type Piece, releasePiece, unpackPiece } from './piece.js';
import { runInOrder } from './threads/in-order.js';
import { Session } from './threads/session.js';
import { asBuffer } from './threads/shared-memory.js';
import { defineTask } from './threads/task.js';

const unpackTask = defineTask(
  import.meta.url,
  'unpack',
  () =>
    (piece: Piece): Uint8Array =>
      unpackPiece(piece),
);

/** Each piece with its bytes, inflated on threads, in memory that is never reused. A piece lasts until the next. */
export async function* unpackPieces(pieces: AsyncIterable<Piece>, threads: number): AsyncGenerator<[Piece, Buffer]> {
  for await (const [piece, bytes] of runInOrder(await Session.open(unpackTask, undefined, threads), pieces)) {
    yield [piece, asBuffer(bytes)];
    releasePiece(piece);
  }
}
