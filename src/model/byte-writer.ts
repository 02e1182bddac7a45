import { encodeText } from './text.js';

// Below this size a loop beats the call into the runtime.
const SHORT_COPY = 48;
const DIGIT_PAIRS = Uint16Array.from({ length: 100 }, (_, n) => (48 + Math.floor(n / 10)) | ((48 + (n % 10)) << 8));

/**
 * A growing buffer that formatters write into, so that no string is made for a record.
 * A hot loop calls `reserve` once, then writes to `bytes` or `view` itself and sets `length`.
 */
export class ByteWriter {
  bytes: Buffer;
  view: DataView;
  length = 0;

  /** Given memory that is shared among threads, it grows into shared memory too. */
  constructor(memory: Buffer | number = 1024) {
    this.bytes = typeof memory === 'number' ? Buffer.allocUnsafe(memory) : memory;
    this.view = viewOf(this.bytes);
  }

  /** Makes room for `size` more bytes. It may replace `bytes` and `view`. */
  reserve(size: number): void {
    if (this.length + size > this.bytes.length) this.grow(this.length + size);
  }

  private grow(needed: number): void {
    const size = Math.max(needed, this.bytes.length * 2);
    const isShared = this.bytes.buffer instanceof SharedArrayBuffer;
    const larger = isShared ? Buffer.from(new SharedArrayBuffer(size)) : Buffer.allocUnsafe(size);
    this.bytes.copy(larger, 0, 0, this.length);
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
    if (end - start > SHORT_COPY) bytes.set(new Uint8Array(source.buffer, source.byteOffset + start, end - start), at);
    else for (let index = start; index < end; index++) bytes[at++] = source[index];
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

  /** What has been written. It is overwritten after `clear`. */
  written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  clear(): void {
    this.length = 0;
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Writes a signed 32-bit number as text, in at most 11 bytes, and returns the offset after it. */
export function putDecimal(view: DataView, offset: number, value: number): number {
  let at = offset;
  if (value < 0) view.setUint8(at++, 45);
  let rest = Math.abs(value) >>> 0;
  const end = at + countDigits(rest);
  for (at = end; rest >= 100; ) {
    const higher = (rest / 100) | 0;
    at -= 2;
    view.setUint16(at, DIGIT_PAIRS[rest - higher * 100], true);
    rest = higher;
  }
  if (rest >= 10) view.setUint16(at - 2, DIGIT_PAIRS[rest], true);
  else view.setUint8(at - 1, 48 + rest);
  return end;
}

function countDigits(value: number): number {
  if (value < 1e4) return value < 100 ? (value < 10 ? 1 : 2) : value < 1e3 ? 3 : 4;
  if (value < 1e7) return value < 1e5 ? 5 : value < 1e6 ? 6 : 7;
  return value < 1e8 ? 8 : value < 1e9 ? 9 : 10;
}
