import { DataError, quote } from '../../model/errors.js';
import { parseFloatText } from '../../model/numbers.js';
import { decodeText, RepeatedText } from '../../model/text.js';
import { Column } from '../../model/variant/columns.js';
import { FIXED_COLUMNS } from '../../model/variant/declarations.js';
import { parseGenotype } from '../../model/variant/genotype.js';
import { parseValue } from '../../model/variant/values.js';
import type { VariantHeader } from '../../model/variant/variant.js';
import { isBlank, TAB } from '../text-lines.js';

const HASH = 35;
const COMMA = 44;
const MINUS = 45;
const DOT = 46;
const SLASH = 47;
const COLON = 58;
const BAR = 124;
const MOST_POSITION_DIGITS = 15;

const Kind = { text: 0, genotype: 1, integers: 2, floats: 3 } as const;

/** Refuses the lines that htslib refuses, and those whose columns, POS or QUAL it would misread. */
export class LineCheck {
  private readonly formatText = new RepeatedText();
  private format: string | undefined;
  private keys: string[] = [];
  private kinds: number[] = [];

  constructor(private readonly header: VariantHeader) {}

  /** Returns the end of the last column, without any blanks that trail it. */
  check(bytes: Buffer, start: number, limit: number): number {
    if (bytes[start] === HASH)
      throw new DataError('a header line comes among the records. Join files with lociflow merge');
    let end = start - 1;
    for (let column = 0; column < Column.format; column++) {
      if (end >= limit) throw this.wrongColumnCount(bytes, start, limit);
      const at = end + 1;
      end = textEnd(bytes, at, limit);
      if (end < limit || column === Column.info) checkFixedColumn(column, bytes, at, end);
    }
    const sampleCount = this.header.samples.length;
    if (end < limit) {
      const formatAt = end + 1;
      const formatEnd = textEnd(bytes, formatAt, limit);
      if (sampleCount === 0 && isBlank(bytes, formatEnd, limit)) return end;
      this.useFormat(this.formatText.decode(bytes, formatAt, formatEnd));
      end = formatEnd;
    }
    for (let sample = 0; sample < sampleCount; sample++) {
      if (end >= limit) throw this.wrongColumnCount(bytes, start, limit);
      end = this.checkSample(sample, bytes, end + 1, limit);
    }
    if (!isBlank(bytes, end, limit)) throw this.wrongColumnCount(bytes, start, limit);
    return end;
  }

  private useFormat(format: string): void {
    if (format === this.format) return;
    const keys = format.split(':');
    if (keys.includes('')) throw new DataError(`FORMAT is ${quote(format)}, which has an empty key`);
    this.format = format;
    this.keys = keys;
    this.kinds = keys.map((key) => {
      const type = this.header.format.get(key)?.type;
      if (key === 'GT') return Kind.genotype;
      return type === 'Integer' ? Kind.integers : type === 'Float' ? Kind.floats : Kind.text;
    });
  }

  private checkSample(sample: number, bytes: Buffer, start: number, limit: number): number {
    const { kinds } = this;
    for (let field = 0, at = start; field < kinds.length; field++) {
      const kind = kinds[field];
      let end = at;
      if (kind === Kind.genotype) end = plainGenotypeEnd(bytes, at, limit);
      else {
        // Digits and commas are right for every type, and are nearly all of a cohort's bytes.
        let byte = 0;
        for (; end < limit; end++) {
          byte = bytes[end];
          if ((byte - 48) >>> 0 > 9 && byte !== COMMA) break;
        }
        if (byte === TAB) return end;
        if (byte === COLON) {
          at = end + 1;
          continue;
        }
        if (end < limit) end = plainListEnd(bytes, at, limit, kind);
      }
      if (end < limit && bytes[end] !== COLON && bytes[end] !== TAB) {
        end = textEnd(bytes, end, limit, COLON);
        if (kind !== Kind.text) this.checkValue(sample, this.keys[field], decodeText(bytes, at, end));
      }
      if (end >= limit || bytes[end] === TAB) return end;
      at = end + 1;
    }
    throw new DataError(`sample ${quote(this.header.samples[sample])} has more values than FORMAT has keys`);
  }

  private checkValue(sample: number, key: string, text: string): void {
    try {
      if (key === 'GT') parseGenotype(text);
      else parseValue(text, 'FORMAT', this.header.format.get(key));
    } catch (error) {
      throw new DataError(`sample ${quote(this.header.samples[sample])}: ${(error as DataError).reason}`);
    }
  }

  private wrongColumnCount(bytes: Buffer, start: number, limit: number): DataError {
    const found = bytes.toString('latin1', start, limit).split('\t').length;
    const { length } = this.header.samples;
    const wanted = length === 0 ? Column.format : Column.firstSample + length;
    const missing = FIXED_COLUMNS[found] ?? this.header.samples[found - Column.firstSample] ?? 'FORMAT';
    const detail = found > wanted ? '' : `: it ends before ${missing}. Is it cut short, or are its tabs spaces?`;
    return new DataError(`the line has ${found} column${found === 1 ? '' : 's'} and the header has ${wanted}${detail}`);
  }
}

function textEnd(bytes: Buffer, start: number, limit: number, separator = TAB): number {
  let at = start;
  for (; at < limit; at++) {
    const byte = bytes[at];
    if (byte > COLON) continue;
    if (byte === TAB || byte === separator) break;
    if (byte === 0) throw new DataError('the line has a zero byte: the file is corrupt');
  }
  return at;
}

function checkFixedColumn(column: number, bytes: Buffer, start: number, end: number): void {
  if (column === Column.position) {
    const first = bytes[start] === 43 ? start + 1 : start;
    if (end > first && end - first <= MOST_POSITION_DIGITS && digitsEnd(bytes, first, end) === end) return;
    throw new DataError(`POS is ${quote(decodeText(bytes, start, end))}, not a whole number from 0`);
  }
  if (column === Column.quality) {
    if (plainNumberEnd(bytes, start, end, true) === end) return;
    const text = decodeText(bytes, start, end);
    if (parseFloatText(text) === undefined) throw new DataError(`QUAL is ${quote(text)}, not a number or "."`);
  } else if (start === end && (column === Column.contig || column === Column.reference)) {
    throw new DataError(`${FIXED_COLUMNS[column]} is empty`);
  }
}

// These pass the usual spellings quickly, and stop at anything else for the full parsers to judge.

function digitsEnd(bytes: Buffer, start: number, limit: number): number {
  let at = start;
  while (at < limit && bytes[at] >= 48 && bytes[at] <= 57) at++;
  return at;
}

function plainNumberEnd(bytes: Buffer, start: number, limit: number, isFloat: boolean): number {
  if (start < limit && bytes[start] === DOT) return start + 1;
  const first = bytes[start] === MINUS ? start + 1 : start;
  const end = digitsEnd(bytes, first, limit);
  if (end === first) return start;
  return isFloat && end < limit && bytes[end] === DOT ? digitsEnd(bytes, end + 1, limit) : end;
}

function plainListEnd(bytes: Buffer, start: number, limit: number, kind: number): number {
  let at = start - 1;
  do at = plainNumberEnd(bytes, at + 1, limit, kind === Kind.floats);
  while (at < limit && bytes[at] === COMMA);
  return at;
}

function plainGenotypeEnd(bytes: Buffer, start: number, limit: number): number {
  for (let at = start; ; ) {
    const end = at < limit && bytes[at] === DOT ? at + 1 : digitsEnd(bytes, at, limit);
    if (end === at) return start;
    if (end >= limit || (bytes[end] !== SLASH && bytes[end] !== BAR)) return end;
    at = end + 1;
  }
}
