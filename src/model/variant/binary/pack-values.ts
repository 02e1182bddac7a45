import type { ByteWriter } from '../../byte-writer.js';
import { DataError, quote } from '../../errors.js';
import { parseFloatBytes, parseInteger } from '../../numbers.js';
import { decodeText } from '../../text.js';
import type { Warn } from '../../warnings.js';
import type { FieldDefinition } from '../declarations.js';
import { parseGenotype } from '../genotype.js';
import { wrongType } from '../values.js';
import * as layout from './layout.js';
import { END_OF_INTEGERS, Type } from './layout.js';

const TAB = 9;
const COMMA = 44;
const DOT = 46;
const SLASH = 47;
const ZERO = 48;
const COLON = 58;
const BAR = 124;
/** Any number of this many digits fits BCF. */
const MOST_PLAIN_DIGITS = 9;
const floatBits = new Int32Array(1);
const floatValue = new Float32Array(floatBits.buffer);

export function writeType(type: number, count: number, output: ByteWriter): void {
  output.byte((Math.min(count, layout.LONG_COUNT) << 4) | type);
  if (count >= layout.LONG_COUNT) writeTypedInteger(count, output);
}

export function writeTypedInteger(value: number, output: ByteWriter): void {
  const type = smallestType(value, value);
  output.byte(16 | type);
  const size = layout.TYPE_SIZES[type];
  output.reserve(size);
  putInteger(output.view, output.length, value, size);
  output.length += size;
}

export function writeString(bytes: Buffer, start: number, end: number, output: ByteWriter): void {
  writeType(Type.character, end - start, output);
  output.copy(bytes, start, end);
}

function smallestType(least: number, most: number): number {
  if (least >= -120 && most <= 127) return Type.int8;
  return least >= -32760 && most <= 32767 ? Type.int16 : Type.int32;
}

/** The missing and end marks of a narrow type are its top bit, and the low bit of the wide mark. */
function putInteger(view: DataView, at: number, value: number, size: number): void {
  const isMark = value <= END_OF_INTEGERS;
  if (size === 1) view.setInt8(at, isMark ? 0x80 | (value & 1) : value);
  else if (size === 2) view.setInt16(at, isMark ? 0x8000 | (value & 1) : value, true);
  else view.setInt32(at, value, true);
}

function doubled(array: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * array.length);
  larger.set(array);
  return larger;
}

/** The numbers of one field, in a row for each sample. Floats are held as their bits. */
export class NumberRows {
  private values = new Int32Array(64);
  private rowEnds = new Int32Array(64);
  private count = 0;
  private rowCount = 0;
  private rowStart = 0;
  private width = 0;

  add(value: number): void {
    if (this.count === this.values.length) this.values = doubled(this.values);
    this.values[this.count++] = value;
  }

  endRow(): void {
    const { count } = this;
    if (count - this.rowStart > this.width) this.width = count - this.rowStart;
    if (this.rowCount === this.rowEnds.length) this.rowEnds = doubled(this.rowEnds);
    this.rowEnds[this.rowCount++] = this.rowStart = count;
  }

  clear(): this {
    this.count = this.rowCount = this.rowStart = this.width = 0;
    return this;
  }

  /** Adds a sample's value as it finds its end, which it returns. With more than digits and commas it adds none, and gives -1. */
  addPlainIntegers(bytes: Buffer, start: number, limit: number): number {
    const before = this.count;
    for (let at = start; ; at++) {
      const first = at;
      let value = 0;
      let byte = TAB;
      for (; at < limit; at++) {
        byte = bytes[at];
        if ((byte - ZERO) >>> 0 > 9) break;
        value = (value * 10 + byte - ZERO) | 0;
      }
      if (at === first || at - first > MOST_PLAIN_DIGITS) break;
      this.add(value);
      if (byte === COMMA) continue;
      if (byte === COLON || byte === TAB || at === limit) return at;
      break;
    }
    this.count = before;
    return -1;
  }

  /** With `warn`, a value of the wrong type becomes a missing one, as in htslib. Without, it is an error. */
  addList(bytes: Buffer, start: number, end: number, column: string, definition: FieldDefinition, warn?: Warn): void {
    const isFloat = definition.type === 'Float';
    const missing = isFloat ? layout.MISSING_FLOAT : layout.MISSING_INTEGER;
    for (let at = start, itemEnd = start; at <= end; at = ++itemEnd) {
      while (itemEnd < end && bytes[itemEnd] !== COMMA) itemEnd++;
      if (itemEnd === at || (itemEnd === at + 1 && bytes[at] === DOT)) {
        this.add(missing);
        continue;
      }
      const value = isFloat ? parseFloatBits(bytes, at, itemEnd) : parseInteger(bytes, at, itemEnd);
      if (Number.isNaN(value)) {
        if (warn === undefined) throw wrongType(decodeText(bytes, at, itemEnd), column, definition);
        warn(
          `${column}/${definition.id} has values that are not of Type=${definition.type}. In BCF they become missing`,
        );
      }
      if (!isFloat && (value < layout.LOWEST_INTEGER || value > layout.HIGHEST_INTEGER)) {
        throw new DataError(`${column}/${definition.id} has the value ${value}, too large for BCF. Write VCF`);
      }
      this.add(Number.isNaN(value) ? missing : value);
    }
  }

  /** From VCF 4.4 the first allele has a phase too, which is implied unless it is marked. */
  addGenotype(bytes: Buffer, start: number, end: number, version: number): void {
    if (end === start + 3 && this.addDiploid(bytes, start, version)) return;
    const first = this.count;
    let isAllPhased = true;
    for (let at = start, alleleEnd = start; at < end || this.count === first; at = alleleEnd) {
      const mark = at < end ? bytes[at] : DOT;
      const alleleAt = mark === SLASH || mark === BAR ? at + 1 : at;
      for (alleleEnd = alleleAt; alleleEnd < end && bytes[alleleEnd] !== SLASH && bytes[alleleEnd] !== BAR; )
        alleleEnd++;
      const isMissing = start === end || (alleleEnd === alleleAt + 1 && bytes[alleleAt] === DOT);
      const allele = isMissing ? -1 : parseInteger(bytes, alleleAt, alleleEnd);
      if (!isMissing && !(allele >= 0 && allele <= 0xffff)) refuseGenotype(decodeText(bytes, start, end));
      this.add(((allele + 1) << 1) | (mark === BAR ? 1 : 0));
      isAllPhased &&= mark !== SLASH;
    }
    if (version >= 4.4 && isAllPhased && (this.count > first + 1 || this.values[first] > 1)) this.values[first] |= 1;
  }

  /** False unless the three bytes are as in `0/1`. */
  private addDiploid(bytes: Buffer, start: number, version: number): boolean {
    const first = bytes[start] - ZERO;
    const second = bytes[start + 2] - ZERO;
    const phase = bytes[start + 1] === BAR ? 1 : 0;
    if (first >>> 0 > 9 || second >>> 0 > 9 || (phase === 0 && bytes[start + 1] !== SLASH)) return false;
    this.add(((first + 1) << 1) | (version >= 4.4 ? phase : 0));
    this.add(((second + 1) << 1) | phase);
    return true;
  }

  /** Short rows are filled with end marks. */
  write(isFloat: boolean, output: ByteWriter): void {
    const width = Math.max(1, this.width);
    const type = isFloat ? Type.float : this.integerType();
    const count = width * this.rowCount;
    if (this.count < count) this.fillRows(width, isFloat ? layout.END_OF_FLOATS : END_OF_INTEGERS);
    writeType(type, width, output);
    const size = layout.TYPE_SIZES[type];
    output.reserve(size * count);
    const { values } = this;
    const { view, length } = output;
    for (let at = 0; at < count; at++) putInteger(view, length + at * size, values[at], size);
    output.length += size * count;
  }

  /** In place, so from the last row back. */
  private fillRows(width: number, filler: number): void {
    while (this.values.length < width * this.rowCount) this.values = doubled(this.values);
    const { values, rowEnds } = this;
    for (let row = this.rowCount - 1; row >= 0; row--) {
      const start = row === 0 ? 0 : rowEnds[row - 1];
      for (let at = width - 1; at >= 0; at--)
        values[row * width + at] = start + at < rowEnds[row] ? values[start + at] : filler;
    }
  }

  private integerType(): number {
    let least = 0;
    let most = 0;
    const { values, count } = this;
    for (let at = 0; at < count; at++) {
      const value = values[at];
      if (value > most) most = value;
      else if (value < least && value !== layout.MISSING_INTEGER) least = value;
    }
    return smallestType(least, most);
  }
}

function refuseGenotype(text: string): never {
  parseGenotype(text);
  throw new DataError(`FORMAT/GT is ${quote(text)}, an allele number too large for BCF`);
}

/** NaN for text that is no float. */
export function parseFloatBits(bytes: Buffer, start: number, end: number): number {
  const isNegative = bytes[start] === 45 && bytes[start + 1] >= 48 && bytes[start + 1] <= 57;
  const value = parseFloatBytes(bytes, isNegative ? start + 1 : start, end);
  if (value === undefined) return Number.NaN;
  floatValue[0] = isNegative ? -value : value;
  return floatBits[0];
}
