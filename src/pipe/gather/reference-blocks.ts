import { Column } from '../../model/variant/columns.js';
import { splitInfo } from '../../model/variant/values.js';
import type { Variant } from '../../model/variant/variant.js';

// A gVCF's reference blocks, as the columns of their lines.

const NO_ALLELE = /^(?:\.|<\*>|<NON_REF>|<X>)$/;
/** Of two blocks together, these are the lesser of the two. */
const LEAST_OF = ['MIN_DP', 'MinDP', 'GQ'];

/** A block ends at `INFO/END`, or for each sample at its `FORMAT/LEN`. */
export function isReferenceBlock(columns: readonly string[]): boolean {
  const hasEnd = /(?:^|;)END=/.test(columns[Column.info]) || /(?:^|:)LEN(?::|$)/.test(columns[Column.format] ?? '');
  return hasEnd && hasNoAllele(columns);
}

export function hasNoAllele(columns: readonly string[]): boolean {
  return NO_ALLELE.test(columns[Column.alternates]);
}

export function genotypesOf(columns: readonly string[]): string[] {
  if (!/^GT(?::|$)/.test(columns[Column.format] ?? '')) return [];
  return columns.slice(Column.firstSample).map((sample) => sample.split(':', 1)[0]);
}

/** A block that can be made longer or shorter. In a file without samples, it stands for one. */
export class ReferenceBlock {
  start: number;
  /** For each sample. One that the block does not speak of ends where it starts. */
  readonly ends: number[];
  readonly genotypes: readonly string[];
  private readonly columns: string[];
  private readonly info: Map<string, string | undefined>;
  private readonly keys: string[];
  private readonly samples: string[][];

  constructor(private readonly variant: Variant) {
    this.columns = [...variant.columns()];
    this.start = variant.start;
    this.genotypes = genotypesOf(this.columns);
    this.info = new Map(splitInfo(this.columns[Column.info]));
    this.keys = this.columns[Column.format]?.split(':') ?? [];
    this.samples = this.columns.slice(Column.firstSample).map((sample) => sample.split(':'));
    const lengthAt = this.keys.indexOf('LEN');
    const lengths = this.samples.map((values) => Number(values[lengthAt]) || 0);
    this.ends = lengths.some(Boolean)
      ? lengths.map((length) => this.start + length)
      : Array.from({ length: Math.max(1, lengths.length) }, () => variant.end);
  }

  /** Goes on to where the other ends, for one sample. */
  extend(sample: number, other: ReferenceBlock): void {
    if (this.ends[sample] === other.ends[sample]) return;
    this.ends[sample] = other.ends[sample];
    // Where there is no minimum of its own, as from bcftools, the depth is one.
    for (const key of this.keys.includes('MIN_DP') ? LEAST_OF : [...LEAST_OF, 'DP']) {
      const [values, at] = [this.samples[sample], this.keys.indexOf(key)];
      if (values?.[at] !== undefined) values[at] = lesser(values[at], other.samples[sample][other.keys.indexOf(key)]);
    }
    for (const key of LEAST_OF) {
      const value = this.info.get(key);
      if (value !== undefined) this.info.set(key, lesser(value, other.info.get(key)));
    }
  }

  /** The base there is not known, so it becomes N. */
  startAt(position: number): void {
    this.start = position;
    this.columns[Column.reference] = 'N';
  }

  /** Undefined if nothing is left of it. */
  toVariant(): Variant | undefined {
    const { start, ends, info, keys } = this;
    const end = Math.max(...ends);
    if (end <= start) return undefined;
    if (info.has('END')) info.set('END', String(end));
    const lengthAt = keys.indexOf('LEN');
    const samples = this.samples.map((values, sample) => {
      if (ends[sample] <= start) return values.map(() => '.');
      return lengthAt in values ? values.with(lengthAt, String(ends[sample] - start)) : values;
    });
    const columns = this.columns.slice(0, Column.firstSample);
    columns[Column.position] = String(start + 1);
    columns[Column.info] =
      [...info].map(([key, value]) => (value === undefined ? key : `${key}=${value}`)).join(';') || '.';
    return this.variant.withColumns([...columns, ...samples.map((values) => values.join(':'))]);
  }
}

function lesser(one: string, other: string | undefined): string {
  return Number(other) < Number(one) ? (other as string) : one;
}
