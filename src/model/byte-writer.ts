import { encodeText } from './text.js';

// Below this size a loop beats the call into the runtime.
const SHORT_COPY = 48;
const SHORT_COPY_BY_WORDS = 640;
const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, '0'));
/** Each number below 10,000 as four digits. Joins make it, since a loop over all would slow every start. */
const FOUR_DIGITS = viewOf(Buffer.from(TWO_DIGITS.map((first) => first + TWO_DIGITS.join(first)).join(''), 'latin1'));

/** A growing buffer that formatters write into, so that no string is made for a record. */
export class ByteWriter {
  /** @internal */
  bytes: Buffer;
  /** @internal */
  view: DataView;
  /** @internal */
  length = 0;

  /** @internal Given memory that is shared among threads, it grows into shared memory too. */
  constructor(memory: Buffer | number = 1024) {
    this.bytes = typeof memory === 'number' ? Buffer.allocUnsafe(memory) : memory;
    this.view = viewOf(this.bytes);
  }

  /** @internal Makes room for `size` more bytes. It may replace `bytes` and `view`, which a hot loop then writes to itself. */
  reserve(size: number): void {
    if (this.length + size > this.bytes.length) this.grow(this.length + size);
  }

  private grow(needed: number): void {
    const size = Math.max(needed, this.bytes.length * 2);
    const isShared = this.bytes.buffer instanceof SharedArrayBuffer;
    const larger = isShared ? Buffer.from(new SharedArrayBuffer(size)) : Buffer.allocUnsafe(size);
    copyBytes(this.bytes, 0, this.length, larger, 0);
    this.bytes = larger;
    this.view = viewOf(larger);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  uint16(value: number): void {
    this.reserve(2);
    this.view.setUint16(this.length, value, true);
    this.length += 2;
  }

  /** Little-endian, signed or not. */
  int32(value: number): void {
    this.reserve(4);
    this.view.setInt32(this.length, value, true);
    this.length += 4;
  }

  float32(value: number): void {
    this.reserve(4);
    this.view.setFloat32(this.length, value, true);
    this.length += 4;
  }

  copy(source: Uint8Array, start = 0, end: number = source.length): void {
    this.reserve(end - start);
    const bytes = this.bytes;
    let at = this.length;
    this.length = at + end - start;
    if (end - start > SHORT_COPY) copyBytes(source, start, end, bytes, at);
    else for (let index = start; index < end; index++) bytes[at++] = source[index];
  }

  /** @internal For many records in a row. Up to some hundred bytes it is faster than `copy`, and makes no garbage. */
  copyFrom(source: DataView, start: number, end: number): void {
    if (end - start > SHORT_COPY_BY_WORDS) {
      this.copy(new Uint8Array(source.buffer, source.byteOffset + start, end - start));
      return;
    }
    this.reserve(end - start);
    const { view } = this;
    let at = this.length;
    let next = start;
    this.length = at + end - start;
    for (; next + 16 <= end; next += 16, at += 16) {
      view.setInt32(at, source.getInt32(next, true), true);
      view.setInt32(at + 4, source.getInt32(next + 4, true), true);
      view.setInt32(at + 8, source.getInt32(next + 8, true), true);
      view.setInt32(at + 12, source.getInt32(next + 12, true), true);
    }
    for (; next < end; next++) view.setUint8(at++, source.getUint8(next));
  }

  text(text: string): void {
    const size = text.length;
    if (size <= SHORT_COPY) {
      this.reserve(size);
      const { bytes, length } = this;
      let allBits = 0;
      for (let index = 0; index < size; index++) {
        const code = text.charCodeAt(index);
        allBits |= code;
        bytes[length + index] = code;
      }
      if (allBits < 0x80) {
        this.length += size;
        return;
      }
    }
    this.copy(encodeText(text));
  }

  /** Writes a whole number as text. */
  decimal(value: number): void {
    if ((value | 0) === value) {
      this.reserve(11);
      this.length = putDecimal(this.view, this.length, value | 0);
    } else {
      this.text(String(value));
    }
  }

  /** @internal What has been written. It is overwritten after `clear`. */
  written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  /** @internal */
  clear(): void {
    this.length = 0;
  }
}

/** For ranges that don't overlap. `set` and `copy` go byte by byte on shared memory, where `fill` is a real memcpy. */
export function copyBytes(source: Uint8Array, start: number, end: number, target: Buffer, at: number): void {
  if (end > start)
    target.fill(new Uint8Array(source.buffer, source.byteOffset + start, end - start), at, at + end - start);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Writes a signed 32-bit number as text, and returns the offset after it. It needs room for 11 bytes, and may spoil the 3 after the number. */
export function putDecimal(view: DataView, offset: number, value: number): number {
  if (value >>> 0 >= 10_000) return putLongDecimal(view, offset, value);
  const count = value < 100 ? (value < 10 ? 1 : 2) : value < 1000 ? 3 : 4;
  view.setInt32(offset, FOUR_DIGITS.getInt32(4 * value, true) >>> (32 - 8 * count), true);
  return offset + count;
}

function putLongDecimal(view: DataView, offset: number, value: number): number {
  if (value < 0) view.setUint8(offset, 45);
  const at = value < 0 ? offset + 1 : offset;
  const size = Math.abs(value);
  const higher = (size / 10_000) | 0;
  if (higher === 0) return putDecimal(view, at, size | 0);
  const end = putDecimal(view, at, higher);
  view.setInt32(end, FOUR_DIGITS.getInt32(4 * ((size - higher * 10_000) | 0), true), true);
  return end + 4;
}
