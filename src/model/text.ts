import { isUtf8 } from 'node:buffer';

// Files mix UTF-8 and Latin-1. A byte that is not UTF-8 becomes the lone surrogate U+DC00 + byte,
// as in Python's "surrogateescape", so that any bytes survive being held in a string.
const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function decodeText(bytes: Buffer, start = 0, end: number = bytes.length): string {
  const text = bytes.toString('utf8', start, end);
  return text.includes('\ufffd') ? decodeWithEscapes(bytes.subarray(start, end)) : text;
}

function decodeWithEscapes(bytes: Buffer): string {
  let text = '';
  let plainStart = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte < 0x80) continue;
    const size = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2;
    if (at + size <= bytes.length && isUtf8(bytes.subarray(at, at + size))) {
      at += size - 1;
    } else {
      text += bytes.toString('utf8', plainStart, at) + String.fromCharCode(ESCAPE_BASE + byte);
      plainStart = at + 1;
    }
  }
  return text + bytes.toString('utf8', plainStart);
}

export function encodeText(text: string): Buffer {
  if (!ESCAPED_BYTE.test(text)) return Buffer.from(text);
  const parts = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 === 0 ? Buffer.from(part) : Buffer.of(part.charCodeAt(0) - ESCAPE_BASE))),
  );
}

/** Gives the same string for a run of equal byte ranges, as the contig column of a sorted file has. */
export class RepeatedText {
  private bytes: Buffer = Buffer.alloc(0);
  private text = '';

  decode(bytes: Buffer, start: number, end: number): string {
    const last = this.bytes;
    let same = last.length === end - start;
    for (let index = 0; same && index < last.length; index++) same = last[index] === bytes[start + index];
    if (!same) {
      this.bytes = Buffer.from(bytes.subarray(start, end));
      this.text = decodeText(this.bytes);
    }
    return this.text;
  }
}
