import type { ByteWriter } from '../../../model/byte-writer.js';
import type { Statistics } from '../hyparquet.js';
import { LevelWriter, writeRleBitPackedHybrid } from '../hyparquet-writer.js';
import { NumberValues } from './number-values.js';
import { type Leaf, levelWidth } from './shape.js';
import { LabelValues, TextValues } from './text-values.js';
import { type Dictionary, grown, type Values } from './values.js';

/** Where the pages of one leaf lie in a row group's bytes, before compression. */
export interface PlainChunk {
  readonly leaf: Leaf;
  /** Nulls included. */
  readonly valueCount: number;
  readonly dictionarySize: number | undefined;
  /** The size of the dictionary page, if there is one, and of the data page. */
  readonly pageSizes: readonly number[];
  readonly statistics: Statistics | undefined;
}

const WITH_STATISTICS = ['contig', 'start', 'end'];

/** Gathers the values of one leaf for one row group. */
export class ColumnBuilder {
  readonly values: Values;
  private definitions = new Uint8Array(64);
  private repetitions = new Uint8Array(64);
  private count = 0;

  constructor(readonly leaf: Leaf) {
    const { type } = leaf;
    this.values = type === 'text' ? new TextValues() : type === 'label' ? new LabelValues() : new NumberValues(type);
  }

  get size(): number {
    return 2 * this.count + this.values.size;
  }

  /** By itself this adds a null. With the leaf's own definition level, a value must follow. */
  addLevels(definition: number, repetition: number): void {
    if (this.count === this.definitions.length) {
      this.definitions = grown(this.definitions);
      this.repetitions = grown(this.repetitions);
    }
    this.definitions[this.count] = definition;
    this.repetitions[this.count++] = repetition;
  }

  addNumber(value: number | undefined, repetition = 0): void {
    this.addLevels(value === undefined ? 0 : this.leaf.definition, repetition);
    if (value !== undefined) (this.values as NumberValues).add(value);
  }

  addText(text: string | undefined, repetition = 0): void {
    this.addLevels(text === undefined ? 0 : this.leaf.definition, repetition);
    if (text !== undefined) (this.values as TextValues | LabelValues).add(text);
  }

  /** For a `text` leaf: begins a value, whose bytes the caller adds. */
  beginText(repetition = 0): TextValues {
    this.addLevels(this.leaf.definition, repetition);
    return this.values as TextValues;
  }

  /** Appends the pages, and starts again. */
  flush(output: ByteWriter): PlainChunk {
    const { leaf, values, count } = this;
    const dictionary = values.toDictionary();
    const start = output.length;
    dictionary?.write(output);
    const dataStart = output.length;
    writeLevels(this.repetitions.subarray(0, count), leaf.repetition, output);
    writeLevels(this.definitions.subarray(0, count), leaf.definition, output);
    if (dictionary === undefined) values.writePlain(output);
    else writeIndices(dictionary, output);
    const pageSizes = [...(dictionary ? [dataStart - start] : []), output.length - dataStart];
    const statistics = leaf.path.length === 1 && WITH_STATISTICS.includes(leaf.path[0]) ? this.measure() : undefined;
    this.count = 0;
    values.clear();
    return { leaf, valueCount: count, dictionarySize: dictionary?.size, pageSizes, statistics };
  }

  private measure(): Statistics {
    const { values, count, definitions } = this;
    let nulls = 0;
    for (let at = 0; at < count; at++) if (definitions[at] === 0) nulls++;
    if (nulls === count) return { null_count: BigInt(nulls) };
    const [least, most] =
      values instanceof LabelValues
        ? textRange([...values.entries.keys()])
        : (values as NumberValues).range().map((value) => (this.leaf.type === 'int64' ? BigInt(value) : value));
    return { null_count: BigInt(nulls), min_value: least, max_value: most };
  }
}

/** Parquet orders text by its bytes. */
function textRange(texts: readonly string[]): string[] {
  const sorted = texts.map((text) => Buffer.from(text)).sort(Buffer.compare);
  return [sorted[0].toString(), sorted[sorted.length - 1].toString()];
}

const levels = new LevelWriter();

function writeLevels(values: Uint8Array, highest: number, output: ByteWriter): void {
  if (highest === 0) return;
  levels.offset = levels.index = 0;
  writeRleBitPackedHybrid(levels, values, levelWidth(highest));
  output.int32(levels.offset);
  output.copy(levels.getBytes());
}

/** One bit-packed run of whole bytes, which is read without unpacking. Compression takes up the slack. */
function writeIndices({ size, indices }: Dictionary, output: ByteWriter): void {
  const width = size <= 0x100 ? 1 : size <= 0x10000 ? 2 : 3;
  output.byte(8 * width);
  if (size === 1) {
    writeVariableLength(2 * indices.length, output);
    output.byte(0);
    return;
  }
  const groups = Math.ceil(indices.length / 8);
  writeVariableLength(2 * groups + 1, output);
  output.reserve(8 * groups * width + 4);
  const { view, length: start } = output;
  // Each index spills its high zeros into the place of the next.
  for (let at = 0; at < indices.length; at++) view.setInt32(start + at * width, indices[at], true);
  output.length += 8 * groups * width;
  output.bytes.fill(0, start + indices.length * width, output.length);
}

function writeVariableLength(value: number, output: ByteWriter): void {
  let rest = value;
  for (; rest >= 0x80; rest >>>= 7) output.byte((rest & 0x7f) | 0x80);
  output.byte(rest);
}
