import { INTEGER_RANGES, type IntegerTagType } from '../../model/alignment/tags.js';
import type { SequenceDictionary } from '../../model/dictionary.js';
import { DataError, quote } from '../../model/errors.js';

// What the SAM specification (sections 1.4 and 1.5) forbids in a line's spelling, and parsing would hide.

const INTEGER = /^[-+]?\d+$/;
const FLOAT = /^[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?$/;

/** The line has been parsed already, so it has all its fields. */
export function checkLineStrictly(line: string, dictionary: SequenceDictionary): void {
  const [, flags, contig, , , , mateContig, , , sequence, qualities, ...tags] = line.split('\t');
  // htslib reads a leading zero as octal, so such a flag has two meanings.
  if (!/^\+?(?:0+|[1-9]\d*)$/.test(flags)) throw new DataError(`FLAG ${quote(flags)} is not a plain decimal number`);
  checkContig('RNAME', contig, dictionary);
  if (mateContig !== '=') checkContig('RNEXT', mateContig, dictionary);
  if (sequence !== '*' && (sequence === '' || /[^A-Za-z=.]/.test(sequence))) {
    throw new DataError(`SEQ ${quote(sequence)} is not letters, = and . alone`);
  }
  if (qualities === '') throw new DataError('QUAL is empty');
  for (const tag of tags) {
    const fault = findTagFault(tag[3], tag.slice(5));
    if (fault !== undefined) throw new DataError(`tag ${quote(tag)} ${fault}`);
  }
}

function checkContig(field: string, name: string, dictionary: SequenceDictionary): void {
  if (name === '*' || dictionary.get(name)?.name === name) return;
  throw new DataError(`${field} ${quote(name)} is not the SN of any @SQ header line`);
}

function findTagFault(type: string | undefined, value: string): string | undefined {
  if (type === undefined || !'AifZHB'.includes(type)) return 'has no type, or one that SAM lacks';
  if (type === 'f') return isFloat(value) ? undefined : 'is not a decimal number that fits a 32-bit float';
  if (type !== 'B') return undefined;
  const [elementType, ...elements] = value.split(',');
  const [least, most] = INTEGER_RANGES[elementType as IntegerTagType] ?? [];
  const fits = elementType === 'f' ? isFloat : (text: string) => INTEGER.test(text) && +text >= least && +text <= most;
  return elements.every(fits) ? undefined : `has an element that does not fit type ${elementType}`;
}

function isFloat(text: string): boolean {
  const value = Math.fround(Number(text));
  return FLOAT.test(text) && Number.isFinite(value) && (value !== 0 || !/^[^eE]*[1-9]/.test(text));
}
