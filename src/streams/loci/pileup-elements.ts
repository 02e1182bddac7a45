import type { Alignment } from '../../model/alignment/alignment.js';
import { BASES, MISSING_QUALITY } from '../../model/alignment/layout.js';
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

export function toElements(
  cursors: readonly ReadCursor[],
  position: number,
  referenceBase: string,
  minBaseQuality: number,
): PileupElement[] {
  const elements: PileupElement[] = [];
  for (const cursor of cursors) {
    const readOffset = cursor.moveTo(position);
    const quality = cursor.qualityAt(readOffset);
    if (quality < minBaseQuality) continue;
    const { kind, read } = cursor;
    const code = cursor.codeAt(readOffset);
    const indel = cursor.indelAfter(position);
    elements.push({
      kind,
      base: kind !== 'base' ? undefined : code === 0 ? referenceBase : BASES[code],
      quality: quality === MISSING_QUALITY || cursor.length === 0 ? undefined : quality,
      insertion: indel?.inserted.replaceAll('*', '') || undefined,
      deletion: indel?.deleted || undefined,
      readOffset,
      read,
    } as PileupElement);
  }
  return elements;
}
