import type { Reference } from '../../../io/reference/reference.js';
import { ByteWriter } from '../../../model/byte-writer.js';
import type { ContigNames } from '../../../model/contig-names.js';
import { locate, quote, UsageError } from '../../../model/errors.js';
import type { RegionSet } from '../../../model/region-set.js';
import { Column } from '../../../model/variant/columns.js';
import type { Variant, VariantHeader } from '../../../model/variant/variant.js';
import type { Warn } from '../../../model/warnings.js';
import type { PeekedSource } from '../../../streams/peek-header.js';
import { Normalizer, type NormalizerOptions } from '../normalize/normalizer.js';
import { findCalledAlleles } from './alleles.js';
import { type SideName, writeKeyedAllele } from './keyed-alleles.js';

export interface SideRules extends Pick<NormalizerOptions, 'checkReference'> {
  readonly reference: Reference | undefined;
  readonly regions: RegionSet | undefined;
  readonly keepFiltered: boolean;
  /** The same for all names of one contig. */
  rankOf(contig: string): number;
  readonly warn: Warn;
}

/** One of the two inputs of a comparison of variants. */
export class Side {
  header: VariantHeader;
  readonly name: string;
  sample: number | undefined;
  /** Alleles that were left out for their FILTER. */
  filteredCount = 0;
  private readonly seenContigs = new Set<string>();
  private contig: string | undefined;
  private contigRank: number | undefined;

  constructor(
    private readonly side: SideName,
    private readonly input: PeekedSource<Variant>,
  ) {
    this.header = input.header as VariantHeader;
    this.name = input.name ?? `the ${side}`;
  }

  get sampleName(): string | undefined {
    return this.header.samples[this.sample ?? -1];
  }

  get contigNames(): ContigNames {
    const declared = this.header.dictionary.contigs.map(({ name }) => name);
    return { name: this.name, contigs: this.seenContigs.size > 0 ? this.seenContigs : declared };
  }

  /** The one named, or the only one, or the one that the other input has too. */
  chooseSample(named: string | undefined, others: readonly string[], flag: string): void {
    const { samples } = this.header;
    if (named === undefined && samples.length === 0) return;
    const wanted = named === undefined ? (samples.length === 1 ? samples : others) : [named];
    const found = samples.filter((name) => wanted.includes(name));
    if (found.length !== 1) {
      const problem = named === undefined ? 'it has several samples' : `it has no sample ${quote(named)}`;
      throw new UsageError(
        `${this.name}: ${problem}. Name one of ${quote(samples.join(','))} with ${flag}, or give --sites`,
      );
    }
    this.sample = samples.indexOf(found[0]);
  }

  /** Entries for the sort. Each buffer is overwritten once the next is asked for. */
  async *keyedAlleles(rules: SideRules, keepsRecords: boolean): AsyncGenerator<Buffer> {
    const { reference, checkReference, warn } = rules;
    const normalizer = new Normalizer(reference, { split: true, decompose: true, checkReference }, warn);
    const output = new ByteWriter();
    try {
      for await (const { header, records } of this.input.source) {
        if (header !== this.input.header) this.header = this.header.merge(header);
        output.clear();
        for (const record of records) this.writeAlleles(record, normalizer, rules, keepsRecords, output);
        yield output.written();
      }
    } catch (error) {
      throw locate(error, { file: this.name });
    }
    normalizer.report(this.name, warn);
  }

  private writeAlleles(
    record: Variant,
    normalizer: Normalizer,
    rules: SideRules,
    keepsRecords: boolean,
    output: ByteWriter,
  ): void {
    const { contig } = record;
    const { regions } = rules;
    if (contig !== this.contig) {
      this.seenContigs.add(contig);
      this.contig = contig;
      this.contigRank = undefined;
    }
    if (regions?.on(contig).length === 0) return;
    const isFiltered = !rules.keepFiltered && failsFilter(record);
    for (const allele of findCalledAlleles(record, this.sample, normalizer)) {
      const { part, end } = allele;
      if (regions?.overlaps(contig, Math.max(0, part.start), Math.max(1, end)) === false) continue;
      if (isFiltered) {
        this.filteredCount++;
        continue;
      }
      const line = keepsRecords ? normalizer.rebuild(record, [part])[0].toString() : '';
      this.contigRank ??= rules.rankOf(contig);
      writeKeyedAllele(this.contigRank, allele, this.side, line, output);
    }
  }
}

function failsFilter(record: Variant): boolean {
  return record.column(Column.filters) !== 'PASS' && record.filters.some((name) => name !== 'PASS');
}
