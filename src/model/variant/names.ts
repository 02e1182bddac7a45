import { decodeText } from '../text.js';
import { infoValueEnd, itemEnd } from './columns.js';
import { splitList } from './values.js';

const SLOT_COUNT = 4096;
const LONGEST_KEPT = 256;
const EQUALS = 61;

/** Remembers what short runs of bytes were parsed into, since a file has the same few keys on every line. */
class ParseCache<T> {
  private readonly slots = new Array<{ bytes: Buffer; value: T } | undefined>(SLOT_COUNT).fill(undefined);

  constructor(private readonly parse: (text: string) => T) {}

  get(bytes: Buffer, start: number, end: number): T {
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
    const slot = this.slots[hash & (SLOT_COUNT - 1)];
    if (slot?.bytes.length === end - start) {
      let at = start;
      while (at < end && bytes[at] === slot.bytes[at - start]) at++;
      if (at === end) return slot.value;
    }
    const value = this.parse(decodeText(bytes, start, end));
    if (end - start <= LONGEST_KEPT) {
      this.slots[hash & (SLOT_COUNT - 1)] = {
        bytes: Buffer.from(new Uint8Array(bytes.subarray(start, end)).buffer),
        value,
      };
    }
    return value;
  }
}

const infoKeys = new ParseCache((text) => text);
export const formatKeys = new ParseCache<readonly string[]>((text) => splitList(text, ':'));
export const filterNames = new ParseCache<readonly string[]>((text) =>
  splitList(text, ';').filter((name) => name !== ''),
);

/** Visits the fields of an INFO column. A flag's value starts past its end. */
export function visitInfo(
  bytes: Buffer,
  start: number,
  limit: number,
  visit: (key: string, valueStart: number, valueEnd: number) => void,
): void {
  for (let at = start, end = start; at < limit; at = end + 1) {
    end = infoValueEnd(bytes, at, limit);
    const keyEnd = itemEnd(bytes, at, end, EQUALS);
    const key = infoKeys.get(bytes, at, keyEnd);
    if (keyEnd < end || (key !== '' && key !== '.')) visit(key, keyEnd + 1, end);
  }
}
