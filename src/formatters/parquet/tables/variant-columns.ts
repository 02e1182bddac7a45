import type { FieldDefinition } from '../../../model/variant/declarations.js';
import { splitList } from '../../../model/variant/values.js';
import type { VariantHeader } from '../../../model/variant/variant.js';
import { asFloat } from '../../rows/floats.js';
import { toPortable } from '../../rows/portable-text.js';
import type { Row } from '../../rows/row.js';
import { FORMAT_SEPARATORS, INFO_SEPARATORS, type Separators, spellValue } from '../../rows/variant-values.js';
import type { Columns, LeafType, Shape } from '../columns/shape.js';

const TYPES: Readonly<Record<string, LeafType>> = { Integer: 'int64', Float: 'double', Flag: 'boolean' };
export const GENOTYPE_COLUMNS = { sample: 'label', valueCount: 'int32', otherValues: { map: 'text' } } as const;
const NOT_A_NUMBER = /^(?:nan|-?inf)$/;

/**
 * Each declared INFO and FORMAT key gets a typed field. What is undeclared, or does not fit its type,
 * goes into `otherInfo` or `otherValues` as VCF spells it.
 */
export function variantColumns({ info, format, samples }: VariantHeader): Columns {
  const infoFields = typedFields(info.values(), []);
  const { sample, ...rest } = GENOTYPE_COLUMNS;
  const formats = [...format.values()].filter(({ type }) => type !== 'Flag');
  const formatFields = samples.length === 0 ? {} : typedFields(formats, ['GT', ...Object.keys(GENOTYPE_COLUMNS)]);
  return {
    ...{ contig: 'label', start: 'int64', end: 'int64', ids: { list: 'text' }, reference: 'label' },
    ...{ alternates: { list: 'label' }, quality: 'double', filters: { list: 'label' } },
    ...(Object.keys(infoFields).length > 0 && { info: { struct: infoFields } }),
    infoKeys: 'label',
    otherInfo: { map: 'text' },
    format: { list: 'label' },
    genotypes: { list: { struct: { sample, GT: 'label', ...formatFields, ...rest } } },
    spelling: { map: 'text' },
  };
}

/** SQL takes `dp` for `DP`, so of names that differ by case alone the first gets the field. */
function typedFields(definitions: Iterable<FieldDefinition>, reserved: readonly string[]): Columns {
  const taken = new Set([...reserved, '__proto__'].map((name) => name.toLowerCase()));
  const fields: Record<string, Shape> = {};
  for (const { id, type, number } of definitions) {
    if (taken.has(id.toLowerCase())) continue;
    taken.add(id.toLowerCase());
    const leaf = TYPES[type] ?? 'text';
    fields[toPortable(id)] = number === 1 || type === 'Flag' ? leaf : { list: leaf };
  }
  return fields;
}

/** Between a variant's row and the row that these columns store. */
export class StoredVariants {
  private readonly info: Columns;
  readonly format: Columns;
  private readonly noFlags: Row;

  constructor({ info, genotypes }: Columns) {
    this.info = (info as { struct: Columns } | undefined)?.struct ?? {};
    const { struct } = (genotypes as { list: { struct: Columns } }).list;
    this.format = Object.fromEntries(Object.entries(struct).filter(([key]) => !Object.hasOwn(GENOTYPE_COLUMNS, key)));
    const flags = Object.keys(this.info).filter((key) => this.info[key] === 'boolean');
    this.noFlags = Object.fromEntries(flags.map((key) => [key, false]));
  }

  store(row: Row): Row {
    const info = { ...this.noFlags };
    const otherInfo = divide(row.info as Row, this.info, info, INFO_SEPARATORS);
    const format = row.format as string[];
    const genotypes = (row.genotypes as Row[]).map(({ sample, ...values }) => {
      const stored: Row = { sample, valueCount: format.findLastIndex((key) => Object.hasOwn(values, key)) + 1 };
      stored.otherValues = divide(values, this.format, stored, FORMAT_SEPARATORS);
      return stored;
    });
    const infoKeys = Object.keys(row.info as Row).join(';');
    return { ...row, quality: toNumbers(row.quality), info, infoKeys, otherInfo, genotypes };
  }

  restore(row: Row): Row {
    const infoKeys = row.infoKeys === '.' ? ['.'] : splitList(String(row.infoKeys ?? ''), ';');
    const format = row.format as string[];
    const genotypes = (row.genotypes as Row[] | undefined)?.map((stored) =>
      mergeValues(format.slice(0, stored.valueCount as number), stored, stored.otherValues as Row | null),
    );
    return { ...row, info: mergeValues(infoKeys, row.info as Row, row.otherInfo as Row | null), genotypes };
  }
}

/** Puts the values that fit their fields into `typed`, and returns the others. A flag among those is null. */
function divide(values: Row, fields: Columns, typed: Row, separators: Separators): Row | undefined {
  let others: Row | undefined;
  for (const [key, value] of Object.entries(values)) {
    const fitted = toTyped(value, Object.hasOwn(fields, key) ? fields[key] : undefined);
    if (fitted !== undefined) {
      typed[key] = fitted;
    } else {
      others ??= {};
      others[key] = value === true ? null : spellValue(value, key, separators);
    }
  }
  return others;
}

/** A value as its field stores it. Undefined if there is no field, or the value does not fit. */
export function toTyped(value: unknown, shape: Shape | undefined): unknown {
  if (shape === undefined || !fits(value, shape)) return undefined;
  return ((shape as { list?: Shape }).list ?? shape) === 'double' ? toNumbers(value) : value;
}

function mergeValues(keys: readonly string[], typed: Row, others: Row | null): Row {
  const values: Row = {};
  for (const key of keys) values[key] = others && Object.hasOwn(others, key) ? (others[key] ?? true) : typed?.[key];
  return values;
}

function fits(value: unknown, shape: Shape): boolean {
  if (shape === 'boolean') return value === true;
  if (value === null) return true;
  if (typeof shape !== 'string') {
    return 'list' in shape && Array.isArray(value) && value.every((item) => fits(item, shape.list));
  }
  if (shape === 'int64') return Number.isSafeInteger(value);
  if (shape === 'double') return typeof value === 'number' || (typeof value === 'string' && NOT_A_NUMBER.test(value));
  return typeof value === 'string';
}

/** Parquet, unlike JSON, has numbers for `nan` and `inf`. */
export function toNumbers(value: unknown): unknown {
  return Array.isArray(value) ? value.map(toNumbers) : typeof value === 'string' ? asFloat(value, 'a float') : value;
}
