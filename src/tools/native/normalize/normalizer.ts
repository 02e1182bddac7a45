import type { Reference } from '../../../io/reference/reference.js';
import { DataError, locate, quote } from '../../../model/errors.js';
import { Column } from '../../../model/variant/columns.js';
import type { Variant } from '../../../model/variant/variant.js';
import type { Warn } from '../../../model/warnings.js';
import { alignLeft, isBases, type Site } from './align.js';
import { keepAllele } from './keep-allele.js';
import { type Part, type SplitOptions, splitSite } from './split.js';

export const REFERENCE_CHECKS = ['error', 'warn', 'skip'] as const;

export interface NormalizerOptions extends SplitOptions {
  /** What a REF that disagrees with the reference leads to. By default `error`; `warn` keeps the record unaligned. */
  readonly checkReference?: (typeof REFERENCE_CHECKS)[number];
}

/** Normalizes each record on its own. The results may be out of order. */
export class Normalizer {
  private mismatchCount = 0;
  private firstMismatch = '';

  constructor(
    private readonly reference: Reference | undefined,
    private readonly options: NormalizerOptions,
    private readonly warn: Warn,
  ) {}

  /** The new sites. A record that needs no change gives one, equal to `site`. */
  findParts(record: Variant, site: Site = siteOf(record)): Part[] {
    if (site.start < 0) return splitSite(site, { split: this.options.split });
    const { reference } = this;
    if (reference === undefined) return splitSite(site, this.options);
    const { contig } = record;
    const basesAt = (start: number, end: number): string =>
      plain(reference.fetchSync(contig, start, end).toString('latin1'));
    const found = basesAt(site.start, site.start + site.alleles[0].length);
    if (found === plain(site.alleles[0])) return splitSite(site, this.options).map((part) => alignPart(part, basesAt));
    this.meetMismatch(record, found, reference.name);
    return this.options.checkReference === 'skip' ? [] : splitSite(site, this.options);
  }

  normalize(record: Variant): Variant[] {
    const site = siteOf(record);
    return this.findParts(record, site).map((part) => (part === site ? record : this.rebuild(record, part)));
  }

  rebuild(record: Variant, { start, alleles, carriers }: Part): Variant {
    const alleleCount = record.alternates.length + 1;
    let columns = record.columns();
    try {
      if (carriers && alleleCount > 2)
        columns = keepAllele(record.header, columns, { carriers, alleleCount }, this.warn);
    } catch (error) {
      throw locate(error, { place: record.place });
    }
    if (start !== record.position - 1 || alleles[0] !== record.reference) {
      columns[Column.info] = columns[Column.info].replace(/(?<=^END=|;END=)\d+/, String(start + alleles[0].length));
    }
    columns[Column.position] = String(start + 1);
    columns[Column.reference] = alleles[0];
    columns[Column.alternates] = alleles.slice(1).join(',');
    return record.withColumns(columns);
  }

  /** Call at the end of an input. */
  report(file: string | undefined, warn: Warn): void {
    if (this.mismatchCount === 0) return;
    const fate = this.options.checkReference === 'skip' ? 'skipped' : 'not aligned';
    const count = `${this.mismatchCount} record${this.mismatchCount === 1 ? '' : 's'}`;
    warn(`${file ?? 'the input'}: ${fate}: ${count} with a wrong REF. The first was ${this.firstMismatch}`);
  }

  private meetMismatch(record: Variant, found: string, name: string): void {
    const truth = found.length < record.reference.length ? 'the contig ends sooner' : `it is ${quote(found)}`;
    const reason = `REF is ${quote(record.reference)}, but in ${name} ${truth}`;
    if ((this.options.checkReference ?? 'error') === 'error') {
      const remedy = 'Is it the reference that the variants were called on? --check-ref warn or skip goes on';
      throw new DataError(`${reason}. ${remedy}`, { place: record.place });
    }
    if (this.mismatchCount++ === 0) this.firstMismatch = `${record.place}: ${reason}`;
  }
}

function siteOf(record: Variant): Site {
  return { start: record.position - 1, alleles: [record.reference, ...record.alternates] };
}

/** As in bcftools, every ambiguity code equals N. */
function plain(bases: string): string {
  return /^[ACGT]*$/.test(bases) ? bases : bases.toUpperCase().replace(/[^ACGT]/g, 'N');
}

/** Gives the same object where nothing changes. Symbolic alleles, `*` and breakends pin a record to its place. */
export function alignPart(part: Part, basesAt?: (start: number, end: number) => string): Part {
  if (part.alleles[0].length === 1 && part.alleles.every((allele) => allele.length === 1)) return part;
  if (!part.alleles.every(isBases)) return part;
  const aligned = alignLeft(
    { start: part.start, alleles: part.alleles.map((allele) => allele.toUpperCase()) },
    basesAt,
  );
  const isSame = aligned.start === part.start && aligned.alleles[0].length === part.alleles[0].length;
  return isSame ? part : { ...part, ...aligned };
}
