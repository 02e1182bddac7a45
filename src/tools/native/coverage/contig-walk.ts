import { createContigKey } from '../../../model/aliases.js';
import { checkSharedContigs } from '../../../model/contig-names.js';
import type { Header } from '../../../model/record.js';
import type { RegionSet } from '../../../model/region-set.js';
import type { OpenSample } from '../../../streams/loci/open-sample.js';
import { type ContigLengths, createContigLengths, type Genome } from './contig-lengths.js';
import type { Runs } from './runs.js';
import type { Sweep } from './sweep.js';

/** Ends each contig, and gives those without records their turn: for reads in the dictionary's order, else last. */
export class ContigWalk {
  private readonly seen = new Set<string>();
  private readonly seenRegions = new Set<unknown>();
  private isOpen = false;
  private nextNumber = 0;
  private readonly header: Header;
  /** Those that were named. What is excluded from a whole genome says nothing of its contigs or their lengths. */
  private readonly regions: RegionSet | undefined;
  private readonly lengthOf: ContigLengths;

  constructor(
    private readonly sample: OpenSample,
    private readonly genome: Genome,
    private readonly sweep: Sweep,
  ) {
    this.header = sample.header;
    this.regions = sample.regions?.limitedContigs === undefined ? sample.regions : undefined;
    this.lengthOf = createContigLengths(sample.header.dictionary, genome);
  }

  *enter(contig: string): Generator<Runs> {
    yield* this.leave();
    if (this.header.kind === 'alignment') yield* this.passOver(this.header.dictionary.numberOf(contig) ?? 0);
    this.begin(contig);
  }

  *finish(): Generator<Runs> {
    yield* this.leave();
    yield* this.passOver(this.header.dictionary.size);
    yield* this.passOverGenome();
    for (const { contig } of this.regions?.regions ?? []) {
      if (this.seenRegions.has(this.regions?.on(contig))) continue;
      this.begin(contig);
      yield* this.leave();
    }
  }

  private begin(contig: string): void {
    this.seen.add(contig);
    this.seenRegions.add(this.regions?.on(contig));
    this.sweep.begin(contig);
    this.isOpen = true;
  }

  private *leave(): Generator<Runs> {
    if (!this.isOpen) return;
    this.isOpen = false;
    const { contig } = this.sweep.runs;
    const lastWanted = this.regions?.on(contig).findLast(({ end }) => end < Infinity)?.end;
    yield this.sweep.finish(this.lengthOf(contig) ?? lastWanted ?? 0);
  }

  private *passOverGenome(): Generator<Runs> {
    const { name = 'the input', aliases, warn } = this.sample;
    const contigs = this.genome.contigs.map((contig) => contig.name);
    if (contigs.length === 0) return;
    checkSharedContigs({ name, contigs: this.seen }, { name: 'the genome', contigs, isComplete: true }, aliases, warn);
    const keyOf = createContigKey(aliases);
    const done = new Set(Array.from(this.seen, keyOf));
    for (const contig of contigs) {
      if (done.has(keyOf(contig))) continue;
      this.begin(contig);
      yield* this.leave();
    }
  }

  private *passOver(limit: number): Generator<Runs> {
    for (; this.nextNumber < limit; this.nextNumber++) {
      const { name } = this.header.dictionary.contigs[this.nextNumber];
      if (this.seen.has(name)) continue;
      this.begin(name);
      yield* this.leave();
    }
  }
}
