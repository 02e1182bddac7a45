import { decodeText } from '../../model/text.js';

// Other tools refuse or replace strings that aren't valid Unicode. So a byte that is not UTF-8 is stored as the
// private character U+EF00 + byte, and one of those characters in the data is stored as its own three bytes.
const STAND_IN_BASE = 0xef00;
const ESCAPE_BASE = 0xdc00;
const NEEDS_STAND_IN = /[\udc80-\udcff\uef80-\uefff]/gu;
const STAND_IN = /[\uef80-\uefff]/g;
const NOT_ASCII = /[\x80-\uffff]/;

export function standInFor(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : STAND_IN_BASE + byte);
}

/** From a string as `decodeText` makes it, to valid Unicode. */
export function toPortable(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  return text.replace(NEEDS_STAND_IN, (character) => {
    const code = character.charCodeAt(0);
    return code < STAND_IN_BASE ? standInFor(code - ESCAPE_BASE) : [...Buffer.from(character)].map(standInFor).join('');
  });
}

/** The way back, to a string for `encodeText`. */
export function fromPortable(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  return text.replace(STAND_IN, (character) =>
    String.fromCharCode(character.charCodeAt(0) - STAND_IN_BASE + ESCAPE_BASE),
  );
}

export function portableText(bytes: Buffer, start: number, end: number): string {
  return toPortable(decodeText(bytes, start, end));
}
