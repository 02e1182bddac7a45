import type { Reference } from '../../../io/reference/reference.js';
import type { ContigNames } from '../../../model/contig-names.js';
import { EncodedBatch } from '../../../model/encoded-batch.js';
import { locate, quote, UsageError } from '../../../model/errors.js';
import { LineHeader } from '../../../model/line/header.js';
import type { Line } from '../../../model/line/line.js';
import type { RegionSet } from '../../../model/region-set.js';
import { encodeText } from '../../../model/text.js';
import type { Variant, VariantHeader } from '../../../model/variant/variant.js';
import type { Warn } from '../../../model/warnings.js';
import type { PeekedSource } from '../../../streams/peek-header.js';
import type { Source } from '../../../streams/types.js';
import { Normalizer, type NormalizerOptions } from '../normalize/normalizer.js';
import { findCalledAlleles } from './alleles.js';
import { formatKeyedAllele, type SideName } from './keyed-alleles.js';

export interface SideRules extends Pick<NormalizerOptions, 'checkReference'> {
  readonly reference: Reference | undefined;
  readonly regions: RegionSet | undefined;
  readonly keepFiltered: boolean;
  /** The same for all names of one contig. */
  rankOf(contig: string): number;
  readonly warn: Warn;
}

const KEYED_HEADER = new LineHeader();

/** One of the two inputs of a comparison of variants. */
export class Side {
  header: VariantHeader;
  readonly name: string;
  sample: number | undefined;
  /** Alleles that were left out for their FILTER. */
  filteredCount = 0;
  private readonly seenContigs = new Set<string>();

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

  async *keyedAlleles(rules: SideRules, keepsRecords: boolean): Source<Line> {
    const { reference, checkReference, warn } = rules;
    const normalizer = new Normalizer(reference, { split: true, decompose: true, checkReference }, warn);
    try {
      for await (const { header, records } of this.input.source) {
        if (header !== this.input.header) this.header = this.header.merge(header);
        const lines = records.flatMap((record) => this.linesOf(record, normalizer, rules, keepsRecords));
        yield new EncodedBatch(KEYED_HEADER, encodeText(lines.join('')));
      }
    } catch (error) {
      throw locate(error, { file: this.name });
    }
    normalizer.report(this.name, warn);
  }

  private linesOf(record: Variant, normalizer: Normalizer, rules: SideRules, keepsRecords: boolean): string[] {
    const { contig } = record;
    this.seenContigs.add(contig);
    if (rules.regions?.on(contig).length === 0) return [];
    const alleles = findCalledAlleles(record, this.sample, normalizer).filter(
      ({ part, end }) => rules.regions?.overlaps(contig, Math.max(0, part.start), Math.max(1, end)) ?? true,
    );
    if (!rules.keepFiltered && record.filters.some((name) => name !== 'PASS')) {
      this.filteredCount += alleles.length;
      return [];
    }
    return alleles.map((allele) => {
      const line = keepsRecords ? normalizer.rebuild(record, allele.part).toString() : '';
      return `${formatKeyedAllele(rules.rankOf(contig), allele, this.side, line)}\n`;
    });
  }
}
