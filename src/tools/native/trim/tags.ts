import type { Alignment } from '../../../model/alignment/alignment.js';
import type { CigarOperation } from '../../../model/alignment/cigar.js';
import type { Tag } from '../../../model/alignment/tags.js';
import { reverseComplement } from '../../../model/sequence/letters.js';
import { type ClippedCigar, lengthOf, OF_MD } from './clip-cigar.js';
import type { Cut } from './cut.js';
import { sliceMd } from './differences.js';
import { sliceModifications } from './modifications.js';

/** By name: a tag's new value, or undefined to drop it. */
export type TagChanges = Map<string, Tag['value'] | undefined>;

/** Tags with one value for each base, by the direction that they run in. */
const AS_STORED = ['OQ', 'BQ', 'E2', 'U2', 'BI', 'BD'];
const AS_SEQUENCED = ['ip', 'pw', 'fi', 'fp'];
const AGAINST_SEQUENCED = ['ri', 'rp'];
/** They describe the whole read, and can't be cut with it. */
const STALE = ['SA', 'XA', 'cs', 'mv'];

export function applyChanges(tags: readonly Tag[], changes: TagChanges): Tag[] {
  const changed: Tag[] = [];
  for (const tag of tags) {
    const value = changes.has(tag.name) ? changes.get(tag.name) : tag.value;
    if (value === tag.value) changed.push(tag);
    else if (typeof value === 'number') changed.push({ name: tag.name, type: 'i', value });
    else if (value !== undefined) changed.push({ ...tag, value } as Tag);
  }
  return changed;
}

/** For the tags that go with the bases. */
export function cutBaseTags(read: Alignment, tags: readonly Tag[], cut: Cut, changes: TagChanges): void {
  const length = read.sequenceLength;
  const isReverse = read.strand === '-';
  const range = (isFlipped: boolean): [number, number] =>
    isFlipped ? [cut.right, length - cut.left] : [cut.left, length - cut.right];
  for (const { name, value } of tags) {
    if (STALE.includes(name)) changes.set(name, undefined);
    else if (name === 'MM' || name === 'Mm') cutModifications(read, name, ...range(isReverse), changes);
    else if (typeof value === 'number' || value.length !== length) continue;
    else if (AS_STORED.includes(name)) changes.set(name, value.slice(...range(false)));
    else if (AS_SEQUENCED.includes(name)) changes.set(name, value.slice(...range(isReverse)));
    else if (AGAINST_SEQUENCED.includes(name)) changes.set(name, value.slice(...range(!isReverse)));
  }
}

function cutModifications(read: Alignment, name: string, start: number, end: number, changes: TagChanges): void {
  const likelihoodName = name === 'MM' ? 'ML' : 'Ml';
  const { sequence = '' } = read;
  const bases = read.strand === '-' ? reverseComplement(Buffer.from(sequence)).toString() : sequence;
  const values = read.tag(likelihoodName);
  const whole = { positions: String(read.tag(name)), likelihoods: Array.isArray(values) ? values : [] };
  const isCurrent = sequence !== '' && (read.tag('MN') ?? sequence.length) === sequence.length;
  const kept = isCurrent ? sliceModifications(whole, bases, start, end) : undefined;
  changes.set(name, kept?.positions).set(likelihoodName, kept?.likelihoods);
  changes.set('MN', kept && end - start);
}

/** `MD` and `NM`. Without `MD`, the new `NM` is known only in some cases, and is dropped in the rest. */
export function cutDifferences(
  read: Alignment,
  before: readonly CigarOperation[],
  clipped: ClippedCigar | undefined,
  changes: TagChanges,
): void {
  changes.set('MD', undefined).set('NM', undefined);
  if (clipped === undefined) return;
  const { cigar, described } = clipped;
  const md = read.tag('MD');
  const kept = typeof md === 'string' ? sliceMd(md, described, described + lengthOf(cigar, OF_MD)) : undefined;
  const distance = read.tag('NM');
  if (kept !== undefined) changes.set('MD', kept.md).set('NM', kept.differences + lengthOf(cigar, 'I'));
  else if (distance === 0 || lengthOf(before, 'MID=X') === lengthOf(cigar, 'MID=X')) changes.set('NM', distance);
  else if (lengthOf(cigar, 'M') === 0) changes.set('NM', lengthOf(cigar, 'IDX'));
}
