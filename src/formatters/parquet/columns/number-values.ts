import type { ByteWriter } from '../../../model/byte-writer.js';
import type { LeafType } from './shape.js';
import { type Dictionary, grown, type Values } from './values.js';

const MOST_DICTIONARY_ENTRIES = 0x10000;
const FEWEST_USES_PER_ENTRY = 4;

// Shared by all leaves, which are written one after the other.
let places: Int32Array | undefined;
let numberIndices = new Int32Array(0);

export class NumberValues implements Values {
  private numbers = new Float64Array(64);
  private count = 0;

  constructor(private readonly type: LeafType) {}

  get size(): number {
    return 8 * this.count;
  }

  add(value: number): void {
    if (this.count === this.numbers.length) this.numbers = grown(this.numbers);
    this.numbers[this.count++] = value;
  }

  range(): [number, number] {
    const { numbers, count } = this;
    let least = Infinity;
    let most = -Infinity;
    for (let at = 0; at < count; at++) {
      if (numbers[at] < least) least = numbers[at];
      if (numbers[at] > most) most = numbers[at];
    }
    return [least, most];
  }

  toDictionary(): Dictionary | undefined {
    const { numbers, count, type } = this;
    if (count === 0 || (type !== 'int32' && type !== 'int64')) return undefined;
    const [least, most] = this.range();
    if (most - least >= MOST_DICTIONARY_ENTRIES) return undefined;
    places ??= new Int32Array(MOST_DICTIONARY_ENTRIES);
    const placeOf = places.fill(-1, 0, most - least + 1);
    if (numberIndices.length < count) numberIndices = new Int32Array(2 * count);
    const indices = numberIndices.subarray(0, count);
    const entries: number[] = [];
    for (let at = 0; at < count; at++) {
      const key = (numbers[at] - least) | 0;
      if (placeOf[key] < 0) placeOf[key] = entries.push(numbers[at]) - 1;
      indices[at] = placeOf[key];
    }
    if (entries.length * FEWEST_USES_PER_ENTRY > count) return undefined;
    return { size: entries.length, indices, write: (output) => writeNumbers(Float64Array.from(entries), type, output) };
  }

  writePlain(output: ByteWriter): void {
    writeNumbers(this.numbers.subarray(0, this.count), this.type, output);
  }

  clear(): void {
    this.count = 0;
  }
}

function writeNumbers(numbers: Float64Array, type: LeafType, output: ByteWriter): void {
  if (type === 'boolean') {
    for (let at = 0; at < numbers.length; at += 8) {
      output.byte(numbers.subarray(at, at + 8).reduce((bits, value, place) => bits | (value << place), 0));
    }
    return;
  }
  const width = type === 'int32' || type === 'float' ? 4 : 8;
  output.reserve(width * numbers.length);
  const { view } = output;
  for (let index = 0, at = output.length; index < numbers.length; index++, at += width) {
    const value = numbers[index];
    if (type === 'double') view.setFloat64(at, value, true);
    else if (type === 'float') view.setFloat32(at, value, true);
    else view.setInt32(at, value, true);
    if (type === 'int64') view.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
  }
  output.length += width * numbers.length;
}
