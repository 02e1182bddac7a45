import type { Format } from '../../formatters/format.js';
import { MAX_STORED_PIECE } from '../../io/piece.js';

/**
 * A thread holds an object for each record of its piece, and their output, which as JSON is many times their size. Variants
 * and intervals are short, so their pieces hold no more when compressed than when plain. Reads gain speed from large ones.
 */
export function mostPieceContent({ kind }: Format): number | undefined {
  return kind === 'alignment' || kind === 'sequence' ? undefined : MAX_STORED_PIECE;
}
