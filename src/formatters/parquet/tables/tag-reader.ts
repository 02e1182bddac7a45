import { writeNumber } from '../../../model/alignment/tags.js';
import type { ByteWriter } from '../../../model/byte-writer.js';
import { asFloat } from '../../rows/floats.js';
import type { Column } from '../columns/column.js';
import { assemble } from '../columns/nested.js';
import type { Schema, SchemaNode } from '../columns/shape.js';
import { copyText } from './copy-text.js';
import { ARRAY, parseTagTypes, TAG_COLUMNS, type TagType, TEXT } from './tag-types.js';

const [CHARACTER_TYPE, DOUBLE_TYPE] = Buffer.from('Ad');

/** The tags of one row group. `tagTypes` says whose turn it is, so the maps' keys and levels need no decoding. */
export class TagReader {
  private readonly types: Column;
  private readonly parsed: TagType[][];
  private readonly values: Column[];
  private readonly arrays: SchemaNode | undefined;

  constructor(
    schema: Schema,
    private readonly columns: readonly Column[],
  ) {
    this.types = columns[schema.node('tagTypes').leaves[0].index];
    this.parsed = this.types.texts().map(parseTagTypes);
    this.values = TAG_COLUMNS.map((name) => columns[schema.node(name).leaves[1].index]);
    const hasArrays = this.parsed.some((tags) => tags.some(({ column }) => column === ARRAY));
    this.arrays = hasArrays ? schema.node('arrayTags') : undefined;
  }

  /** Appends the next read's tags. */
  write(output: ByteWriter): void {
    const arrays = this.arrays && (assemble(this.arrays, this.columns) as Record<string, number[]>);
    for (const { key, column, name, type, elementType } of this.parsed[this.types.nextEntry()]) {
      output.uint16(name);
      output.byte(type);
      const values = this.values[column];
      if (column < TEXT) writeNumber(output, type, values.numbers[values.nextEntry()]);
      else if (column === ARRAY) writeArray(arrays?.[key] ?? [], elementType, output);
      else if (type === DOUBLE_TYPE) writeNumber(output, type, asFloat(values.text(values.nextEntry()), key));
      else {
        copyText(values, values.nextEntry(), output);
        if (type !== CHARACTER_TYPE) output.byte(0);
      }
    }
  }
}

function writeArray(items: readonly number[], type: number, output: ByteWriter): void {
  output.byte(type);
  output.int32(items.length);
  for (const item of items) writeNumber(output, type, item);
}
