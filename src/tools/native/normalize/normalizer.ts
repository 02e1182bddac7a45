import type { Reference } from '../../../io/reference/reference.js';
import { DataError, locate, quote } from '../../../model/errors.js';
import { Column } from '../../../model/variant/columns.js';
import type { Variant } from '../../../model/variant/variant.js';
import type { Warn } from '../../../model/warnings.js';
import { alignLeft, isBases, type Site, upperCase } from './align.js';
import { keepAllele } from './keep-allele.js';
import { plainBases, ReferenceBases } from './reference-bases.js';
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
  private bases: ReferenceBases | undefined;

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
    if (this.bases?.contig !== contig) this.bases = new ReferenceBases(reference, contig);
    const { between } = this.bases;
    const found = between(site.start, site.start + site.alleles[0].length);
    if (found === plainBases(site.alleles[0])) {
      const parts = splitSite(site, this.options);
      for (let index = 0; index < parts.length; index++) parts[index] = alignPart(parts[index], between);
      return parts;
    }
    this.meetMismatch(record, found, reference.name);
    return this.options.checkReference === 'skip' ? [] : splitSite(site, this.options);
  }

  normalize(record: Variant): Variant[] {
    const site = siteOf(record);
    const parts = this.findParts(record, site);
    if (parts.length === 1 && parts[0] === site) return [record];
    return parts.length === 0 ? [] : this.rebuild(record, parts, site);
  }

  /** A record for each part. */
  rebuild(record: Variant, parts: readonly Part[], site: Site = siteOf(record)): Variant[] {
    const old = record.columns();
    return parts.map((part) => record.withColumns(this.columnsOf(record, old, site, part)));
  }

  private columnsOf(record: Variant, old: readonly string[], site: Site, { start, alleles, carriers }: Part): string[] {
    const alleleCount = site.alleles.length;
    let columns: string[];
    try {
      columns =
        carriers && alleleCount > 2 ? keepAllele(record.header, old, { carriers, alleleCount }, this.warn) : [...old];
    } catch (error) {
      throw locate(error, { place: record.place });
    }
    if (start !== site.start || alleles[0] !== site.alleles[0]) {
      columns[Column.info] = columns[Column.info].replace(/(?<=^END=|;END=)\d+/, String(start + alleles[0].length));
    }
    columns[Column.position] = String(start + 1);
    columns[Column.reference] = alleles[0];
    columns[Column.alternates] = alleles.length === 2 ? alleles[1] : alleles.slice(1).join(',');
    return columns;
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

export function siteOf(record: Variant): Site {
  return { start: record.position - 1, alleles: record.alleles() };
}

const isOneBase = (allele: string): boolean => allele.length === 1;

/** Gives the same object where nothing changes. Symbolic alleles, `*` and breakends pin a record to its place. */
export function alignPart(part: Part, basesAt?: (start: number, end: number) => string): Part {
  if (part.alleles.every(isOneBase)) return part;
  if (!part.alleles.every(isBases)) return part;
  const aligned = alignLeft({ start: part.start, alleles: part.alleles.map(upperCase) }, basesAt);
  const isSame = aligned.start === part.start && aligned.alleles[0].length === part.alleles[0].length;
  return isSame ? part : { ...part, ...aligned };
}
