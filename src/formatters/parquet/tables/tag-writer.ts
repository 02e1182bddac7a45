import type { Alignment } from '../../../model/alignment/alignment.js';
import { readNumber, readTag, skipTag } from '../../../model/alignment/tags.js';
import { storeFloat } from '../../rows/floats.js';
import { standInFor } from '../../rows/portable-text.js';
import type { ColumnBuilder } from '../columns/column-builder.js';
import { shred } from '../columns/nested.js';
import type { Schema, SchemaNode } from '../columns/shape.js';
import { ARRAY, parseTagTypes, TAG_COLUMNS, type TagType, TEXT } from './tag-types.js';

const [CHARACTER_TYPE, ARRAY_TYPE, DOUBLE_TYPE] = Buffer.from('ABd');
const MOST_KNOWN = 4096;
const EMPTY_MAP = 1;

interface KnownTypes {
  readonly text: string;
  readonly tags: readonly TagType[];
}

export class TagWriter {
  private readonly types: ColumnBuilder;
  private readonly arrays: SchemaNode;
  private readonly keys: ColumnBuilder[];
  private readonly values: ColumnBuilder[];
  /** Reads of one file have few lists of types, so each is spelled and parsed once, and found again by its hash. */
  private readonly known = new Map<number, KnownTypes>();
  /** Where the tags of the read in hand begin and end. */
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  constructor(
    schema: Schema,
    private readonly builders: readonly ColumnBuilder[],
  ) {
    const leavesAt = (place: number): ColumnBuilder[] =>
      TAG_COLUMNS.slice(0, ARRAY).map((name) => builders[schema.node(name).leaves[place].index]);
    this.types = builders[schema.node('tagTypes').leaves[0].index];
    this.arrays = schema.node('arrayTags');
    this.keys = leavesAt(0);
    this.values = leavesAt(1);
  }

  add(read: Alignment): void {
    const { bytes } = read;
    const { text, tags } = this.findTypes(read);
    this.types.addText(text);
    let usedColumns = 0;
    let arrays: Record<string, unknown> | undefined;
    for (let index = 0; index < tags.length; index++) {
      const { key, column, type } = tags[index];
      const at = this.starts[index];
      if (column === ARRAY) {
        arrays ??= {};
        arrays[key] = readTag(bytes, at, read.limit).value;
        continue;
      }
      const repetition = (usedColumns >> column) & 1;
      usedColumns |= 1 << column;
      this.keys[column].addText(key, repetition);
      const values = this.values[column];
      if (column !== TEXT) values.addNumber(readNumber(bytes, at + 3, type), repetition);
      else if (type === DOUBLE_TYPE) values.addText(String(storeFloat(readNumber(bytes, at + 3, type))), repetition);
      else values.beginText(repetition).addBytes(bytes, at + 3, this.ends[index] - (type === CHARACTER_TYPE ? 0 : 1));
    }
    for (let column = 0; column < ARRAY; column++) {
      if ((usedColumns >> column) & 1) continue;
      this.keys[column].addLevels(EMPTY_MAP, 0);
      this.values[column].addLevels(EMPTY_MAP, 0);
    }
    if (arrays !== undefined) shred(this.arrays, arrays, this.builders);
    else for (const { index } of this.arrays.leaves) this.builders[index].addLevels(EMPTY_MAP, 0);
  }

  private findTypes({ bytes, tagsOffset, limit, longCigarTag }: Alignment): KnownTypes {
    const { starts, ends } = this;
    let count = 0;
    let hash = 0;
    for (let at = tagsOffset, end = at; at < limit; at = end) {
      end = skipTag(bytes, at, limit);
      if (at === longCigarTag) continue;
      starts[count] = at;
      ends[count++] = end;
      hash = (Math.imul(hash, 31) + bytes[at] + (bytes[at + 1] << 8) + (bytes[at + 2] << 16)) & 0x3fffffff;
    }
    const known = this.known.get(hash);
    if (known?.tags.length === count && this.hasTypes(bytes, known.tags)) return known;
    const text = starts
      .slice(0, count)
      .map((at) => spellType(bytes, at))
      .join(' ');
    if (this.known.size === MOST_KNOWN) this.known.clear();
    const types = { text, tags: parseTagTypes(text) };
    this.known.set(hash, types);
    return types;
  }

  private hasTypes(bytes: Buffer, tags: readonly TagType[]): boolean {
    for (let index = 0; index < tags.length; index++) {
      const { name, type, elementType } = tags[index];
      const at = this.starts[index];
      if ((bytes[at] | (bytes[at + 1] << 8)) !== name || bytes[at + 2] !== type) return false;
      if (type === ARRAY_TYPE && bytes[at + 3] !== elementType) return false;
    }
    return true;
  }
}

function spellType(bytes: Buffer, at: number): string {
  const text = `${standInFor(bytes[at])}${standInFor(bytes[at + 1])}:${standInFor(bytes[at + 2])}`;
  return bytes[at + 2] === ARRAY_TYPE ? `${text}:${standInFor(bytes[at + 3])}` : text;
}
