import { damagedTag, readNumber, skipTag, VALUE_SIZES } from '../../model/alignment/tags.js';
import { type ByteWriter, putDecimal } from '../../model/byte-writer.js';
import { formatFloat } from '../../model/numbers.js';
import { TAB } from '../text-lines.js';

const COLON = 58;
const COMMA = 44;
const [CHARACTER, ARRAY, UNSIGNED_BYTE, HEX, STRING, DOUBLE, FLOAT, INTEGER] = Buffer.from('ABCHZdfi');

/** Writes each tag but the one at `hidden` as text, after a tab. The caller has reserved room for them all. */
export function formatTags(bytes: Buffer, start: number, limit: number, hidden: number, output: ByteWriter): void {
  for (let next = start; next < limit; ) {
    next = next === hidden ? skipTag(bytes, next, limit) : formatTag(bytes, next, limit, output);
  }
}

function formatTag(bytes: Buffer, tag: number, limit: number, output: ByteWriter): number {
  const { view } = output;
  const type = bytes[tag + 2];
  const size = VALUE_SIZES[type];
  if (tag + 3 + size > limit) throw damagedTag(bytes, tag);
  const isInteger = size > 0 && type !== CHARACTER && type !== FLOAT && type !== DOUBLE;
  let at = output.length;
  view.setInt32(at, TAB | (bytes[tag] << 8) | (bytes[tag + 1] << 16) | (COLON << 24), true);
  view.setUint16(at + 4, (isInteger ? INTEGER : type) | (COLON << 8), true);
  at += 6;
  if (type === UNSIGNED_BYTE) {
    output.length = putDecimal(view, at, bytes[tag + 3]);
    return tag + 4;
  }
  if (type === STRING || type === HEX) {
    let next = tag + 3;
    for (; next < limit && bytes[next] !== 0; next++) view.setUint8(at++, bytes[next]);
    if (next === limit) throw damagedTag(bytes, tag);
    output.length = at;
    return next + 1;
  }
  output.length = at;
  if (type === ARRAY) return formatArray(bytes, tag, limit, output);
  if (size === 0) throw damagedTag(bytes, tag);
  if (type === CHARACTER) output.byte(bytes[tag + 3]);
  else formatNumber(bytes, tag + 3, type, output);
  return tag + 3 + size;
}

function formatArray(bytes: Buffer, tag: number, limit: number, output: ByteWriter): number {
  const end = skipTag(bytes, tag, limit);
  const type = bytes[tag + 3];
  output.byte(type);
  for (let next = tag + 8; next < end; next += VALUE_SIZES[type]) {
    output.byte(COMMA);
    formatNumber(bytes, next, type, output);
  }
  return end;
}

function formatNumber(bytes: Buffer, at: number, type: number, output: ByteWriter): void {
  const value = readNumber(bytes, at, type);
  if (type === FLOAT || type === DOUBLE) output.text(spellFloat(value));
  else output.decimal(value);
}

const MOST_SPELLINGS = 4096;
const spellings = new Map<number, string>();

/** Spelling a float is slow, and an aligner's floats, such as divergence, take few values. */
function spellFloat(value: number): string {
  // A map can't tell the two zeros apart.
  if (value === 0) return formatFloat(value);
  let text = spellings.get(value);
  if (text === undefined) {
    if (spellings.size === MOST_SPELLINGS) spellings.clear();
    text = formatFloat(value);
    spellings.set(value, text);
  }
  return text;
}
