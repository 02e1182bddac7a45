import { copyBytes } from '../model/byte-writer.js';
import { inflateBlocks } from './bgzf/inflate.js';
import type { ByteReader } from './byte-source.js';
import { asBuffer, SharedBuffers } from './threads/shared-memory.js';

/** A part of an input that any thread can unpack by itself: whole BGZF blocks, or plain bytes. */
export interface Piece {
  /** In shared memory, to be given back with `releasePiece`. */
  readonly bytes: Uint8Array;
  readonly isCompressed: boolean;
  /** Its offset in the file; in plain gzip, in the inflated bytes. */
  readonly position: number;
  /** Its size once unpacked. */
  readonly size: number;
  /** The part of the unpacked bytes that is wanted. */
  readonly start: number;
  readonly end: number;
}

export const MAX_STORED_PIECE: number = 512 * 1024;

export const pieceBuffers: SharedBuffers = new SharedBuffers(MAX_STORED_PIECE);

export function releasePiece(piece: Piece): void {
  pieceBuffers.give(piece.bytes);
}

/** The wanted bytes of a piece, in `target` or in memory of their own. */
export function unpackPiece(piece: Piece, target: Buffer = Buffer.allocUnsafeSlow(piece.size)): Buffer {
  if (piece.isCompressed) inflateBlocks(asBuffer(piece.bytes), target, piece.position);
  else copyBytes(piece.bytes, 0, piece.size, target, 0);
  return target.subarray(piece.start, piece.end);
}

export async function* readPlainPieces(reader: ByteReader, firstPosition = 0): AsyncGenerator<Piece> {
  try {
    for (let position = firstPosition; ; ) {
      const memory = pieceBuffers.take();
      const size = await reader.read(memory);
      if (size === 0) return pieceBuffers.give(memory);
      yield { bytes: memory.subarray(0, size), isCompressed: false, position, size, start: 0, end: size };
      position += size;
    }
  } finally {
    reader.cancel?.();
  }
}
