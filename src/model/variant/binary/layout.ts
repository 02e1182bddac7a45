// Where a BCF record's fixed fields are, from its start. It begins with the sizes of its two parts.
export const SAMPLES_SIZE_AT = 4;
export const CONTIG_AT = 8;
export const POSITION_AT = 12;
export const SPAN_AT = 16;
export const QUALITY_AT = 20;
export const INFO_COUNT_AT = 24;
export const ALLELE_COUNT_AT = 26;
export const SAMPLE_COUNT_AT = 28;
export const FORMAT_COUNT_AT = 31;
export const ID_AT = 32;

export const Type = { none: 0, int8: 1, int16: 2, int32: 3, float: 5, character: 7 } as const;
/** The bytes of one value, by type. It is -1 for a number that is no type. */
export const TYPE_SIZES: Int8Array = Int8Array.of(0, 1, 2, 4, -1, 4, -1, 1, -1, -1, -1, -1, -1, -1, -1, -1);
/** A count of 15 in a type byte says that the real count follows. */
export const LONG_COUNT = 15;

// The lowest eight values of each integer type are reserved: missing, end of list, and six for later use.
export const MISSING_INTEGER = -(2 ** 31);
export const END_OF_INTEGERS = MISSING_INTEGER + 1;
export const LOWEST_INTEGER = MISSING_INTEGER + 8;
export const HIGHEST_INTEGER = 2 ** 31 - 1;
// The bits of two NaNs.
export const MISSING_FLOAT = 0x7f800001;
export const END_OF_FLOATS = 0x7f800002;

/** A value of any integer type, with its missing and end marks as those of 32 bits. */
export function integerAt(bytes: Buffer, at: number, type: number): number {
  if (type === Type.int8) {
    const value = (bytes[at] << 24) >> 24;
    return value > -127 ? value : MISSING_INTEGER + value + 128;
  }
  if (type === Type.int16) {
    const value = ((bytes[at] | (bytes[at + 1] << 8)) << 16) >> 16;
    return value > -32767 ? value : MISSING_INTEGER + value + 32768;
  }
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

export function isIntegerType(type: number): boolean {
  return type >= Type.int8 && type <= Type.int32;
}

/** Walks the typed values of a record. On corrupt bytes `at` becomes NaN or passes the record's end. */
export class Cursor {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  type = 0;
  count = 0;

  moveTo(bytes: Buffer, at: number): this {
    this.bytes = bytes;
    this.at = at;
    return this;
  }

  /** Reads a type and a count, and stops at the values. */
  open(): void {
    const head = this.bytes[this.at++];
    this.type = head & 15;
    this.count = head >> 4 === LONG_COUNT ? this.integer() : head >> 4;
    if (this.count < 0 || TYPE_SIZES[this.type] < 0) this.at = Number.NaN;
  }

  /** The bytes of the values that `open` stopped at: in FORMAT, of one sample. */
  get size(): number {
    return this.count * TYPE_SIZES[this.type];
  }

  skip(): void {
    this.open();
    this.at += this.size;
  }

  /** A typed single integer, such as a key. Anything else gives -1. */
  integer(): number {
    const type = this.bytes[this.at] - 16;
    if (!isIntegerType(type)) return -1;
    const value = integerAt(this.bytes, this.at + 1, type);
    this.at += 1 + TYPE_SIZES[type];
    return value;
  }
}

export function hasSymbolicAllele(packed: Buffer, start: number): boolean {
  const cursor = new Cursor().moveTo(packed, start + ID_AT);
  cursor.skip();
  for (let left = packed.readUInt16LE(start + ALLELE_COUNT_AT); left > 0; left--) {
    cursor.open();
    if (packed[cursor.at] === 60) return true;
    cursor.at += cursor.size;
  }
  return false;
}
