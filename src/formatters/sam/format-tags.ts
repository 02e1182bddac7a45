import { damagedTag, readNumber, skipTag, VALUE_SIZES } from '../../model/alignment/tags.js';
import { type ByteWriter, putDecimal } from '../../model/byte-writer.js';
import { formatFloat } from '../../model/numbers.js';
import { TAB } from '../text-lines.js';

const COLON = 58;
const COMMA = 44;
const CHARACTER = 65;
const ARRAY = 66;
const UNSIGNED_BYTE = 67;
const HEX = 72;
const UNSIGNED_SHORT = 83;
const STRING = 90;
const DOUBLE = 100;
const FLOAT = 102;
const INTEGER = 105;

/** Writes each tag between `start` and `limit` as text, after a tab. The caller has reserved room for them all. */
export function formatTags(bytes: Buffer, from: DataView, start: number, limit: number, output: ByteWriter): void {
  const { view } = output;
  let at = output.length;
  let next = start;
  // The types that make up nearly all tags are written here, with no call.
  while (next < limit) {
    if (next + 4 > limit) throw damagedTag(bytes, next);
    const word = from.getInt32(next, true);
    const type = (word >> 16) & 255;
    view.setInt32(at, TAB | ((word & 0xffff) << 8) | (COLON << 24), true);
    if (type === UNSIGNED_BYTE || (type === UNSIGNED_SHORT && next + 5 <= limit)) {
      view.setUint16(at + 4, INTEGER | (COLON << 8), true);
      at = putDecimal(view, at + 6, type === UNSIGNED_BYTE ? word >>> 24 : from.getUint16(next + 3, true));
      next += type === UNSIGNED_BYTE ? 4 : 5;
    } else if (type === STRING || type === HEX) {
      view.setUint16(at + 4, type | (COLON << 8), true);
      const tag = next;
      at += 6;
      next += 3;
      for (let byte = word >>> 24; byte !== 0; byte = from.getUint8(next)) {
        view.setUint8(at++, byte);
        if (++next === limit) throw damagedTag(bytes, tag);
      }
      next++;
    } else if (type === CHARACTER) {
      view.setInt32(at + 4, type | (COLON << 8) | ((word >>> 24) << 16), true);
      at += 7;
      next += 4;
    } else if (type === FLOAT && next + 7 <= limit) {
      view.setUint16(at + 4, type | (COLON << 8), true);
      const text = spellFloat(from, next + 3);
      at += 6;
      for (let index = 0; index < text.length; index++) view.setUint8(at++, text.charCodeAt(index));
      next += 7;
    } else {
      output.length = at + 4;
      next = formatRareType(bytes, from, next, limit, output);
      at = output.length;
    }
  }
  output.length = at;
}

function formatRareType(bytes: Buffer, from: DataView, tag: number, limit: number, output: ByteWriter): number {
  const end = skipTag(bytes, tag, limit);
  const type = bytes[tag + 2];
  output.byte(type === ARRAY || type === DOUBLE ? type : INTEGER);
  output.byte(COLON);
  if (type !== ARRAY) {
    formatNumber(bytes, from, tag + 3, type, output);
    return end;
  }
  const elementType = bytes[tag + 3];
  output.byte(elementType);
  for (let next = tag + 8; next < end; next += VALUE_SIZES[elementType]) {
    output.byte(COMMA);
    formatNumber(bytes, from, next, elementType, output);
  }
  return end;
}

function formatNumber(bytes: Buffer, from: DataView, at: number, type: number, output: ByteWriter): void {
  if (type === FLOAT) output.text(spellFloat(from, at));
  else if (type === DOUBLE) output.text(formatFloat(from.getFloat64(at, true)));
  else output.decimal(readNumber(bytes, at, type));
}

const MOST_SPELLINGS = 4096;
const spellings = new Map<number, string>();

/** Spelling a float is slow, and an aligner's floats, such as divergence, take few values. */
function spellFloat(from: DataView, at: number): string {
  const bits = from.getInt32(at, true);
  let text = spellings.get(bits);
  if (text === undefined) {
    if (spellings.size === MOST_SPELLINGS) spellings.clear();
    text = formatFloat(from.getFloat32(at, true));
    spellings.set(bits, text);
  }
  return text;
}
