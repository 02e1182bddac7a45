import type { ByteWriter } from '../../byte-writer.js';
import type { FieldDefinition } from '../declarations.js';
import * as layout from './layout.js';
import { NumberRows, writeType } from './pack-values.js';

const TAB = 9;
const DOT = 46;
const COLON = 58;
const MISSING_VALUE = Buffer.of(DOT);
const Kind = { text: 0, genotype: 1, integers: 2, floats: 3 } as const;

/** The values of one FORMAT key, gathered sample by sample. */
export class FormatField {
  private readonly numbers = new NumberRows();
  /** Where each text begins and ends. One that was dropped begins at -1. */
  private readonly ranges: number[] = [];
  private kind: number = Kind.text;
  /** Of the longest text. */
  width = 1;

  constructor(private definition: FieldDefinition) {}

  use(definition: FieldDefinition): void {
    const { id, type } = definition;
    this.definition = definition;
    this.kind =
      id === 'GT' ? Kind.genotype : type === 'Integer' ? Kind.integers : type === 'Float' ? Kind.floats : Kind.text;
    this.width = 1;
    this.ranges.length = 0;
    this.numbers.clear();
  }

  /** Takes the value at `start`, and returns its end. */
  add(bytes: Buffer, start: number, limit: number, version: number): number {
    const { kind, numbers } = this;
    let end = kind === Kind.integers ? numbers.addPlainIntegers(bytes, start, limit) : -1;
    if (end < 0) {
      for (end = start; end < limit && bytes[end] !== COLON && bytes[end] !== TAB; ) end++;
      if (kind === Kind.genotype) numbers.addGenotype(bytes, start, end, version);
      else if (kind === Kind.text) this.ranges.push(start, end);
      // From VCF 4.5 an empty value is a list of nothing, and not a missing one.
      else if (end > start || version < 4.5) numbers.addList(bytes, start, end, 'FORMAT', this.definition);
    }
    if (end - start > this.width) this.width = end - start;
    if (kind !== Kind.text) numbers.endRow();
    return end;
  }

  /** For a sample whose column ends before this key. */
  addDropped(version: number): void {
    if (this.kind === Kind.text) this.ranges.push(-1, -1);
    else this.add(MISSING_VALUE, 0, 1, version);
  }

  write(bytes: Buffer, output: ByteWriter): void {
    const { ranges, width } = this;
    if (this.kind !== Kind.text) {
      this.numbers.write(this.kind === Kind.floats, output);
      return;
    }
    writeType(layout.Type.character, width, output);
    for (let index = 0; index < ranges.length; index += 2) {
      const end = output.length + width;
      if (ranges[index] < 0) output.byte(DOT);
      else output.copy(bytes, ranges[index], ranges[index + 1]);
      while (output.length < end) output.byte(0);
    }
  }
}
