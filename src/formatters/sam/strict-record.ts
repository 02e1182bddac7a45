import type { Alignment, AlignmentHeader } from '../../model/alignment/alignment.js';
import { checkCigarLength } from '../../model/alignment/build.js';
import { CIGAR_OPERATORS, HARD_CLIP, SOFT_CLIP } from '../../model/alignment/cigar.js';
import { int32At, MISSING_QUALITY } from '../../model/alignment/layout.js';
import type { Tag } from '../../model/alignment/tags.js';
import { DataError, quote } from '../../model/errors.js';
import type { Decoder } from '../format.js';
import { checkHeaderStrictly } from './strict-header.js';

// What the SAM specification (sections 1.4 and 1.5) forbids in a record, whatever format it came in.

const HIGHEST_QUALITY = 93;
const OBSOLETE_OPERATOR = CIGAR_OPERATORS.indexOf('B');

/** Checks the header at once, and gives the check for its records. */
export function createStrictCheck(header: AlignmentHeader): (record: Alignment) => void {
  checkHeaderStrictly(header.lines);
  const readGroups = new Set<unknown>(header.entries('RG').map(({ ID }) => ID));
  return (record) => {
    const { name, tags } = record;
    if (!/^[!-?A-~]+$/.test(name)) throw new DataError(`QNAME ${quote(name)} is not printable ASCII without @`);
    if (record.rawStart < -1) throw new DataError('POS is negative');
    if (record.rawMateStart < -1) throw new DataError('PNEXT is negative');
    if (record.templateLength === -(2 ** 31)) throw new DataError('TLEN is less than -2147483647');
    checkCigar(record);
    checkQualities(record);
    checkTags(tags, readGroups);
  };
}

/** The same decoder, refusing what the specification forbids. */
export function withStrictChecks(decoder: Decoder<Alignment>, header: AlignmentHeader): Decoder<Alignment> {
  const check = createStrictCheck(header);
  return {
    findEnd: (bytes, start, atEnd) => decoder.findEnd(bytes, start, atEnd),
    guessStart: decoder.guessStart?.bind(decoder),
    decode(bytes, start, end) {
      const record = decoder.decode(bytes, start, end);
      if (record !== undefined) check(record);
      return record;
    },
  };
}

function checkCigar({ bytes, cigarOffset, cigarCount, sequenceLength }: Alignment): void {
  const operator = (index: number): number => int32At(bytes, cigarOffset + 4 * index) & 15;
  let [first, last] = [0, cigarCount - 1];
  for (const clip of [HARD_CLIP, SOFT_CLIP]) {
    if (first <= last && operator(first) === clip) first++;
    if (first <= last && operator(last) === clip) last--;
  }
  for (let index = first; index <= last; index++) {
    const code = operator(index);
    if (code >= OBSOLETE_OPERATOR) throw new DataError('CIGAR has an operator that is not one of MIDNSHP=X');
    if (code === HARD_CLIP || code === SOFT_CLIP) throw new DataError('CIGAR has a clip that is not at an end');
  }
  checkCigarLength(bytes, cigarOffset, cigarCount, sequenceLength);
}

function checkQualities({ bytes, qualityOffset, sequenceLength }: Alignment): void {
  const isMissing = bytes[qualityOffset] === MISSING_QUALITY;
  for (let at = qualityOffset; at < qualityOffset + sequenceLength; at++) {
    if (isMissing ? bytes[at] === MISSING_QUALITY : bytes[at] <= HIGHEST_QUALITY) continue;
    throw new DataError(`QUAL holds a quality over ${HIGHEST_QUALITY}`);
  }
}

function checkTags(tags: readonly Tag[], readGroups: ReadonlySet<unknown>): void {
  const seen = new Set<string>();
  for (const tag of tags) {
    const fault = seen.has(tag.name) ? 'occurs twice' : findTagFault(tag, readGroups);
    if (fault !== undefined) throw new DataError(`tag ${quote(tag.name)} ${fault}`);
    seen.add(tag.name);
  }
}

function findTagFault({ name, type, value }: Tag, readGroups: ReadonlySet<unknown>): string | undefined {
  if (!/^[A-Za-z][A-Za-z\d]$/.test(name)) return 'is not named by a letter and then a letter or digit';
  if (name === 'RG' && readGroups.size > 0 && !readGroups.has(value)) return 'is not the ID of any @RG header line';
  if (type === 'd') return 'has a type that the specification lacks';
  if (type === 'A' && /[^!-~]/.test(value)) return 'is not a printable character';
  if (type === 'Z' && /[^ -~]/.test(value)) return 'is not printable ASCII';
  if (type === 'H' && (value.length % 2 !== 0 || /[^0-9A-F]/.test(value))) {
    return 'is not pairs of hexadecimal digits in upper case';
  }
  return undefined;
}
