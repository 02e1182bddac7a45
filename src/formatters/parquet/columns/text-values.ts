import { ByteWriter } from '../../../model/byte-writer.js';
import { portableText } from '../../rows/portable-text.js';
import { type Dictionary, grown, type Values } from './values.js';

function writeText(text: string, output: ByteWriter): void {
  output.int32(0);
  const start = output.length;
  output.text(text);
  output.view.setInt32(start - 4, output.length - start, true);
}

export class TextValues implements Values {
  /** In PLAIN encoding: each value after its length. */
  readonly plain = new ByteWriter(64);

  get size(): number {
    return this.plain.length;
  }

  add(text: string): void {
    writeText(text, this.plain);
  }

  addBytes(bytes: Buffer, start: number, end: number): void {
    const { plain } = this;
    plain.reserve(4 + end - start);
    const target = plain.bytes;
    let at = plain.length + 4;
    let allBits = 0;
    for (let next = start; next < end; next++) allBits |= target[at++] = bytes[next];
    if (allBits >= 0x80) {
      this.add(portableText(bytes, start, end));
    } else {
      plain.view.setInt32(plain.length, end - start, true);
      plain.length = at;
    }
  }

  toDictionary(): undefined {
    return undefined;
  }

  writePlain(output: ByteWriter): void {
    output.copy(this.plain.written());
  }

  clear(): void {
    this.plain.clear();
  }
}

const BYTES_PER_ENTRY = 64;

export class LabelValues implements Values {
  size = 0;
  readonly entries = new Map<string, number>();
  private indices = new Int32Array(64);
  private count = 0;

  add(text: string): void {
    let index = this.entries.get(text);
    if (index === undefined) {
      index = this.entries.size;
      this.entries.set(text, index);
      this.size += BYTES_PER_ENTRY + text.length;
    }
    if (this.count === this.indices.length) this.indices = grown(this.indices);
    this.indices[this.count++] = index;
    this.size += 4;
  }

  toDictionary(): Dictionary | undefined {
    const { entries, count } = this;
    if (count === 0) return undefined;
    const write = (output: ByteWriter): void => {
      for (const text of entries.keys()) writeText(text, output);
    };
    return { size: entries.size, indices: this.indices.subarray(0, count), write };
  }

  /** Only no values at all are stored without a dictionary. */
  writePlain(): void {}

  clear(): void {
    this.entries.clear();
    this.count = 0;
    this.size = 0;
  }
}
