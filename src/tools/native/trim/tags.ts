import type { Alignment } from '../../../model/alignment/alignment.js';
import type { CigarOperation } from '../../../model/alignment/cigar.js';
import { readTag, skipTag, type Tag } from '../../../model/alignment/tags.js';
import { reverseComplement } from '../../../model/sequence/letters.js';
import { type ClippedCigar, lengthOf, OF_MD } from './clip-cigar.js';
import type { Cut } from './cut.js';
import { sliceMd } from './differences.js';
import { sliceModifications } from './modifications.js';

/** A read's tags that trimming may affect, by name. One that is deleted, or set to undefined, is dropped. */
export type TagValues = Map<string, Tag['value'] | undefined>;

/** Tags with one value for each base, by the direction that they run in. */
const AS_STORED = ['OQ', 'BQ', 'E2', 'U2', 'BI', 'BD'];
const AS_SEQUENCED = ['ip', 'pw', 'fi', 'fp'];
const AGAINST_SEQUENCED = ['ri', 'rp'];
/** They describe the whole read, and can't be cut with it. */
const STALE = ['SA', 'XA', 'cs', 'mv'];
const OTHERS = ['MD', 'NM', 'MC', 'MM', 'ML', 'Mm', 'Ml', 'MN'];
const AFFECTED = new Map(
  [AS_STORED, AS_SEQUENCED, AGAINST_SEQUENCED, STALE, OTHERS]
    .flat()
    .map((name) => [Buffer.from(name).readUInt16BE(), name]),
);

/** The name of the tag at an offset, if trimming may affect it. */
export function affectedName(bytes: Buffer, at: number): string | undefined {
  return AFFECTED.get((bytes[at] << 8) | bytes[at + 1]);
}

export function readAffectedTags({ bytes, tagsOffset, limit }: Alignment): TagValues {
  const values: TagValues = new Map();
  for (let at = tagsOffset; at < limit; at = skipTag(bytes, at, limit)) {
    const name = affectedName(bytes, at);
    if (name !== undefined) values.set(name, readTag(bytes, at, limit).value);
  }
  return values;
}

/** For the tags that go with the bases. */
export function cutBaseTags(read: Alignment, cut: Cut, tags: TagValues): void {
  const length = read.sequenceLength;
  const isReverse = read.strand === '-';
  const range = (isFlipped: boolean): [number, number] =>
    isFlipped ? [cut.right, length - cut.left] : [cut.left, length - cut.right];
  tags.forEach((value, name) => {
    if (STALE.includes(name)) tags.delete(name);
    else if (name === 'MM' || name === 'Mm') cutModifications(read, name, ...range(isReverse), tags);
    else if (typeof value === 'number' || value?.length !== length) return;
    else if (AS_STORED.includes(name)) tags.set(name, value.slice(...range(false)));
    else if (AS_SEQUENCED.includes(name)) tags.set(name, value.slice(...range(isReverse)));
    else if (AGAINST_SEQUENCED.includes(name)) tags.set(name, value.slice(...range(!isReverse)));
  });
}

function cutModifications(read: Alignment, name: string, start: number, end: number, tags: TagValues): void {
  const likelihoodName = name === 'MM' ? 'ML' : 'Ml';
  const { sequence = '' } = read;
  const bases = read.strand === '-' ? reverseComplement(Buffer.from(sequence)).toString() : sequence;
  const values = tags.get(likelihoodName);
  const whole = { positions: String(tags.get(name)), likelihoods: Array.isArray(values) ? values : [] };
  const isCurrent = sequence !== '' && (tags.get('MN') ?? sequence.length) === sequence.length;
  const kept = isCurrent ? sliceModifications(whole, bases, start, end) : undefined;
  tags.set(name, kept?.positions).set(likelihoodName, kept?.likelihoods);
  tags.set('MN', kept && end - start);
}

/** `MD` and `NM`. Without `MD`, the new `NM` is known only in some cases, and is dropped in the rest. */
export function cutDifferences(
  before: readonly CigarOperation[],
  clipped: ClippedCigar | undefined,
  tags: TagValues,
): void {
  const md = tags.get('MD');
  const distance = tags.get('NM');
  if (md === undefined && distance === undefined) return;
  tags.set('MD', undefined).set('NM', undefined);
  if (clipped === undefined) return;
  const { cigar, described } = clipped;
  const kept = typeof md === 'string' ? sliceMd(md, described, described + lengthOf(cigar, OF_MD)) : undefined;
  if (kept !== undefined) tags.set('MD', kept.md).set('NM', kept.differences + lengthOf(cigar, 'I'));
  else if (distance === 0 || lengthOf(before, 'MID=X') === lengthOf(cigar, 'MID=X')) tags.set('NM', distance);
  else if (lengthOf(cigar, 'M') === 0) tags.set('NM', lengthOf(cigar, 'IDX'));
}
