import { Column, columnEnd } from '../../../model/variant/columns.js';
import type { FieldDefinition } from '../../../model/variant/declarations.js';
import { decodeShortText } from '../../../model/variant/short-text.js';
import { MISSING, splitList } from '../../../model/variant/values.js';
import type { VariantHeader } from '../../../model/variant/variant.js';
import { portableText, toPortable } from '../../rows/portable-text.js';
import type { Row } from '../../rows/row.js';
import type { Spelling } from '../../rows/spelling.js';
import { FORMAT_SEPARATORS, readValue, spellValue } from '../../rows/variant-values.js';
import type { ColumnBuilder } from '../columns/column-builder.js';
import { shred } from '../columns/nested.js';
import type { SchemaNode, Shape } from '../columns/shape.js';
import { GENOTYPE_COLUMNS, type StoredVariants, toTyped } from './variant-columns.js';

const TAB = 9;
const COMMA = 44;
const MINUS = 45;
const ZERO = 48;
const COLON = 58;
const MOST_DIGITS = 9;
const Kind = { other: 0, genotype: 1, integer: 2, integers: 3 } as const;

/** A FORMAT key. Without a typed field in the schema, it has no shape, node or builder. */
interface Field {
  readonly key: string;
  readonly kind: number;
  readonly definition: FieldDefinition | undefined;
  readonly shape: Shape | undefined;
  readonly node: SchemaNode | undefined;
  readonly builder: ColumnBuilder | undefined;
}

/** What a FORMAT column says about the samples after it. */
export interface SampleFormat {
  readonly keys: readonly string[];
  readonly fields: readonly Field[];
  /** The typed fields that it does not name. */
  readonly absent: readonly SchemaNode[];
}

/** Fills the `genotypes` column from a line's bytes, since an object for each sample costs far more than its values. */
export class SampleWriter {
  private readonly names: readonly string[];
  private readonly typedNodes: readonly SchemaNode[];
  private readonly nameBuilder: ColumnBuilder;
  private readonly countBuilder: ColumnBuilder;
  private readonly othersNode: SchemaNode;
  private formatText: string | undefined;
  private format: SampleFormat | undefined;
  private readonly integers: number[] = [];
  /** Of the current sample: the values that fit no field, and whether its fields would spell it in another way. */
  private others: Row | undefined;
  private isRespelled = false;

  constructor(
    private readonly header: VariantHeader,
    private readonly node: SchemaNode,
    private readonly stored: StoredVariants,
    private readonly builders: readonly ColumnBuilder[],
  ) {
    const { children } = node.children[0];
    const child = (name: string): SchemaNode => children.find((found) => found.name === name) as SchemaNode;
    this.names = header.samples.map(toPortable);
    this.typedNodes = children.filter(({ name }) => !Object.hasOwn(GENOTYPE_COLUMNS, name));
    this.nameBuilder = builders[child('sample').leaves[0].index];
    this.countBuilder = builders[child('valueCount').leaves[0].index];
    this.othersNode = child('otherValues');
  }

  /** Undefined unless there are keys, and a row would hold each as it is. */
  formatOf(text: string): SampleFormat | undefined {
    if (text === this.formatText) return this.format;
    const keys = splitList(text, ':');
    const isRegular = keys.length > 0 && new Set([...keys, 'sample', '__proto__', '']).size === keys.length + 3;
    const absent = this.typedNodes.filter(({ name }) => !keys.includes(name));
    this.formatText = text;
    this.format = isRegular ? { keys, fields: keys.map((key) => this.fieldOf(key)), absent } : undefined;
    return this.format;
  }

  /** Adds one row, and notes its samples in `spelling` where needed. False unless there is a column for each sample. */
  add({ fields, absent }: SampleFormat, bytes: Buffer, start: number, limit: number, spelling: Spelling): boolean {
    const { names, builders } = this;
    let at = start;
    let isComplete = true;
    for (let sample = 0; sample < names.length; sample++) {
      const repetition = sample === 0 ? 0 : this.node.repetition;
      const sampleAt = at;
      let count = 0;
      let hasMore = at <= limit;
      isComplete &&= hasMore;
      this.others = undefined;
      this.isRespelled = false;
      for (; hasMore && count < fields.length; count++) {
        const field = fields[count];
        let end = field.kind >= Kind.integer ? this.addIntegers(field, bytes, at, limit, repetition) : -1;
        if (end < 0) end = this.addValue(field, bytes, at, limit, repetition);
        hasMore = end < limit && bytes[end] === COLON;
        at = end + 1;
      }
      if (hasMore) at = columnEnd(bytes, at, limit) + 1;
      if (hasMore || this.isRespelled || at === sampleAt + 1) {
        spelling[Column.firstSample + sample + 1] = portableText(bytes, sampleAt, at - 1);
      }
      for (let index = count; index < fields.length; index++) this.addNull(fields[index].node, repetition);
      this.nameBuilder.addText(names[sample], repetition);
      this.countBuilder.addNumber(count, repetition);
      if (this.others === undefined) this.addNull(this.othersNode, repetition);
      else shred(this.othersNode, this.others, builders, repetition);
    }
    for (const { definition, leaves } of absent) {
      const builder = builders[leaves[0].index];
      builder.addLevels(definition - 1, 0);
      for (let left = names.length - 1; left > 0; left--) builder.addLevels(definition - 1, this.node.repetition);
    }
    return isComplete && at > limit;
  }

  private fieldOf(key: string): Field {
    const definition = key === 'GT' ? undefined : this.header.format.get(key);
    const node = this.typedNodes.find(({ name }) => name === key);
    const shape = node && this.stored.format[key];
    const isInteger = definition?.type === 'Integer' && node !== undefined;
    const integerKind = node?.form === 'list' ? Kind.integers : Kind.integer;
    const kind = key === 'GT' ? Kind.genotype : isInteger ? integerKind : Kind.other;
    return { key, kind, definition, shape, node, builder: node && this.builders[node.leaves[0].index] };
  }

  private addNull(node: SchemaNode | undefined, repetition: number): void {
    if (node === undefined) return;
    const { leaves, definition } = node;
    for (let at = 0; at < leaves.length; at++) this.builders[leaves[at].index].addLevels(definition - 1, repetition);
  }

  /** Returns the value's end. */
  private addValue(field: Field, bytes: Buffer, start: number, limit: number, repetition: number): number {
    let end = start;
    let allBits = 0;
    while (end < limit && bytes[end] !== COLON && bytes[end] !== TAB) allBits |= bytes[end++];
    const text = allBits < 0x80 ? decodeShortText(bytes, start, end) : portableText(bytes, start, end);
    if (text === MISSING && field.node !== undefined) this.addNull(field.node, repetition);
    else if (field.kind === Kind.genotype) field.builder?.addText(text, repetition);
    else this.addText(field, text, repetition);
    return end;
  }

  /** Returns their end; or -1, with nothing added, unless all are spelled as they would be written. */
  private addIntegers(field: Field, bytes: Buffer, start: number, limit: number, repetition: number): number {
    const { integers } = this;
    let count = 0;
    let at = start;
    for (; ; at++) {
      const isNegative = bytes[at] === MINUS;
      const first = isNegative ? ++at : at;
      let value = 0;
      for (; at < limit; at++) {
        const digit = bytes[at] - ZERO;
        if (digit >>> 0 > 9) break;
        value = (value * 10 + digit) | 0;
      }
      if (at === first || at - first > MOST_DIGITS) return -1;
      if (bytes[first] === ZERO && (isNegative || at > first + 1)) return -1;
      integers[count++] = isNegative ? 0 - value : value;
      if (at === limit || bytes[at] === COLON || bytes[at] === TAB) break;
      if (bytes[at] !== COMMA || field.kind !== Kind.integers) return -1;
    }
    const builder = field.builder as ColumnBuilder;
    builder.addNumber(integers[0], repetition);
    for (let index = 1; index < count; index++) builder.addNumber(integers[index], builder.leaf.repetition);
    return at;
  }

  private addText({ key, definition, shape, node }: Field, text: string, repetition: number): void {
    const value = readValue(text, definition);
    const spelled = spellValue(value, key, FORMAT_SEPARATORS);
    const typed = toTyped(value, shape);
    if (spelled !== text) this.isRespelled = true;
    if (node !== undefined) shred(node, typed, this.builders, repetition);
    if (typed !== undefined) return;
    this.others ??= {};
    this.others[key] = spelled;
  }
}
