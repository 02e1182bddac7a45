import { INTEGER_RANGES, type IntegerTagType, smallestIntegerType, type Tag } from '../../model/alignment/tags.js';
import { DataError } from '../../model/errors.js';
import { asFloat, shortenFloat32, storeFloat } from './floats.js';
import { fromPortable, standInFor, toPortable } from './portable-text.js';
import { asInteger, asList, asRow, asText, isAbsent, type Row, wrongField } from './row.js';

const INTEGER_TYPES = [...'CcSsIi'] as IntegerTagType[];

export function tagToRow(tag: Tag): Row {
  const name = standInFor(tag.name.charCodeAt(0)) + standInFor(tag.name.charCodeAt(1));
  if (tag.type === 'B') {
    const value = tag.elementType === 'f' ? tag.value.map((item) => storeFloat(shortenFloat32(item))) : tag.value;
    return { name, type: tag.type, elementType: tag.elementType, value };
  }
  if (typeof tag.value === 'string') return { name, type: tag.type, value: toPortable(tag.value) };
  return { name, type: tag.type, value: storeFloat(tag.type === 'f' ? shortenFloat32(tag.value) : tag.value) };
}

/** A type that is left out follows from the value, and an integer type widens to hold its value. */
export function rowToTag(given: unknown): Tag {
  const row = asRow(given, 'a tag');
  const name = fromPortable(asText(row.name, "a tag's name"));
  const what = `tag ${name}`;
  const { value } = row;
  const type = row.type ?? inferType(value);
  if (type === 'A' || type === 'Z' || type === 'H') return { name, type, value: fromPortable(asText(value, what)) };
  if (type === 'f' || type === 'd') return { name, type, value: asFloat(value, what) };
  if (type === 'B') return toArrayTag(name, row);
  if (!isIntegerType(type)) throw wrongField(`the type of ${what}`, type, 'one of A, c, C, s, S, i, I, f, d, Z, H, B');
  const integer = asInteger(value, what);
  return { name, type: holds(type, [integer]) ? type : smallestIntegerType(integer), value: integer };
}

function inferType(value: unknown): string {
  if (typeof value === 'number') return Number.isInteger(value) ? smallestIntegerType(value) : 'f';
  return Array.isArray(value) ? 'B' : 'Z';
}

function toArrayTag(name: string, row: Row): Tag {
  const what = `tag ${name}`;
  const items = asList(row.value, what);
  const declared = isAbsent(row.elementType) ? (items.every(Number.isInteger) ? 'C' : 'f') : row.elementType;
  if (declared === 'f') return { name, type: 'B', elementType: 'f', value: items.map((item) => asFloat(item, what)) };
  if (!isIntegerType(declared)) throw wrongField(`the elementType of ${what}`, declared, 'one of c, C, s, S, i, I, f');
  const value = items.map((item) => asInteger(item, `each value of ${what}`));
  const elementType = [declared, ...INTEGER_TYPES].find((type) => holds(type, value));
  if (elementType === undefined) throw new DataError(`${what} has a value that does not fit 32 bits`);
  return { name, type: 'B', elementType, value };
}

function isIntegerType(type: unknown): type is IntegerTagType {
  return INTEGER_TYPES.includes(type as IntegerTagType);
}

function holds(type: IntegerTagType, values: readonly number[]): boolean {
  const [least, most] = INTEGER_RANGES[type];
  return values.every((value) => value >= least && value <= most);
}
