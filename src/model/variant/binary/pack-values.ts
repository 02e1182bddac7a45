import type { ByteWriter } from '../../byte-writer.js';
import { DataError, quote } from '../../errors.js';
import { parseFloatBytes, parseInteger } from '../../numbers.js';
import { decodeText } from '../../text.js';
import type { Warn } from '../../warnings.js';
import type { FieldDefinition } from '../declarations.js';
import { parseGenotype } from '../genotype.js';
import { wrongType } from '../values.js';
import * as layout from './layout.js';
import { Type } from './layout.js';

const [COMMA, DOT, SLASH, BAR] = Buffer.from(',./|');
const floatBits = new Int32Array(1);
const floatValue = new Float32Array(floatBits.buffer);

export function writeType(type: number, count: number, output: ByteWriter): void {
  output.byte((Math.min(count, layout.LONG_COUNT) << 4) | type);
  if (count >= layout.LONG_COUNT) writeTypedInteger(count, output);
}

export function writeTypedInteger(value: number, output: ByteWriter): void {
  const type = smallestType(value, value);
  output.byte(16 | type);
  writeInteger(value, type, output);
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
function writeInteger(value: number, type: number, output: ByteWriter): void {
  const isMark = value <= layout.END_OF_INTEGERS;
  if (type === Type.int8) output.byte(isMark ? 0x80 | (value & 1) : value & 0xff);
  else if (type === Type.int16) output.uint16(isMark ? 0x8000 | (value & 1) : value);
  else output.int32(value);
}

/** The numbers of one field, in a row for each sample. Floats are held as their bits. */
export class NumberRows {
  private readonly values: number[] = [];
  private readonly rowEnds: number[] = [];
  private count = 0;
  private rowCount = 0;
  private width = 0;

  add(value: number): void {
    this.values[this.count++] = value;
  }

  endRow(): void {
    this.width = Math.max(this.width, this.count - (this.rowCount === 0 ? 0 : this.rowEnds[this.rowCount - 1]));
    this.rowEnds[this.rowCount++] = this.count;
  }

  clear(): this {
    this.count = this.rowCount = this.width = 0;
    return this;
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

  /** Short rows are filled with end marks. */
  write(isFloat: boolean, output: ByteWriter): void {
    const { values, rowEnds } = this;
    const width = Math.max(1, this.width);
    const type = isFloat ? Type.float : this.integerType();
    const filler = isFloat ? layout.END_OF_FLOATS : layout.END_OF_INTEGERS;
    writeType(type, width, output);
    for (let row = 0, start = 0; row < this.rowCount; start = rowEnds[row++]) {
      for (let at = start; at < start + width; at++)
        writeInteger(at < rowEnds[row] ? values[at] : filler, type, output);
    }
  }

  private integerType(): number {
    let least = 0;
    let most = 0;
    for (let at = 0; at < this.count; at++) {
      const value = this.values[at];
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
