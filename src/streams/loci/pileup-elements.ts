import type { Alignment } from '../../model/alignment/alignment.js';
import { MISSING_QUALITY } from '../../model/alignment/layout.js';
import type { ReadCursor } from './read-cursor.js';

interface ElementFields {
  readonly read: Alignment;
  /** The place in the read's sequence, from 0. In a gap, that of the next base. */
  readonly readOffset: number;
  /** The Phred quality of the base at `readOffset`. Absent if the read has no qualities. */
  readonly quality: number | undefined;
  /** The bases that the read has between this locus and the next. */
  readonly insertion: string | undefined;
  /** How many bases the read lacks after this locus, where such a deletion begins. */
  readonly deletion: number | undefined;
}

/** What one read has at one locus: a base, a part of a deletion, or a part of a skip such as an intron. */
export type PileupElement = ElementFields &
  ({ readonly kind: 'base'; readonly base: string } | { readonly kind: 'deletion' | 'skip'; readonly base: undefined });

export function toElement(cursor: ReadCursor, position: number, referenceBase: string): PileupElement {
  const readOffset = cursor.moveTo(position);
  const quality = cursor.qualityAt(readOffset);
  const { kind, read } = cursor;
  const indel = cursor.indelAfter(position);
  return {
    kind,
    base: kind === 'base' ? cursor.baseAt(readOffset, referenceBase) : undefined,
    quality: quality === MISSING_QUALITY || cursor.length === 0 ? undefined : quality,
    insertion: indel?.inserted.replaceAll('*', '') || undefined,
    deletion: indel?.deleted || undefined,
    readOffset,
    read,
  } as PileupElement;
}
