import type { Region } from '../../model/region.js';
import { formatRegion } from '../../model/region.js';
import { RegionSet } from '../../model/region-set.js';
import { coresOf, listFedRegions } from '../spec/chunk.js';
import type { Plan } from '../spec/plan.js';
import { hasTargets } from '../spec/plan.js';
import type { Outcome } from '../spec/result.js';

/** Output that no seam answers for: on other contigs than its chunk's, on targets that are not run, or past the targets. */
export class UnownedOutput {
  /** By contig, the bases in the cores. */
  private readonly covered = new Map<string, number>();
  /** The contigs of chunks whose tool wrote of places where it was given nothing. */
  private readonly withStrays = new Set<string>();
  private readonly spokenOf = new Set<string>();
  private readonly checksums = new Set<number | undefined>();
  /** Under targets, all that the tool was fed, and the intervals that reach past what their own chunk was. */
  private readonly fed: Region[] = [];
  private readonly overhangs: Region[] = [];
  private firstMoved: string | undefined;

  constructor(private readonly plan: Pick<Plan, 'settings' | 'checksums' | 'targetContigs' | 'targetBases'>) {}

  add({ spans, output, status }: Outcome): void {
    for (const { contig, start, end } of spans.flatMap(coresOf)) {
      this.covered.set(contig, (this.covered.get(contig) ?? 0) + end - start);
      if (output?.strays !== undefined) this.withStrays.add(contig);
    }
    for (const span of spans)
      if (span.targets !== undefined)
        for (const region of listFedRegions(span, this.plan.settings.flank)) this.fed.push(region);
    this.addOverhangs(output);
    if (output === undefined || spans.length === 0) return;
    if (status === 'complete' && this.checksums.size < 2) this.checksums.add(output.placesChecksum);
    this.firstMoved ??= output.strays?.moved;
    for (const contig of output.strays?.contigs ?? []) this.spokenOf.add(contig);
  }

  addOverhangs(output: Outcome['output']): void {
    this.overhangs.push(...(output?.overhangs ?? []));
  }

  /** Those that only reach into another chunk's targets are the seams' concern. */
  describeCutShort(): string | undefined {
    const fed = new RegionSet(this.overhangs.length === 0 ? [] : this.fed);
    const first = this.overhangs.find(({ contig, start, end }) => !fed.contains(contig, start, end));
    if (first === undefined) return undefined;
    const what = `the record at ${formatRegion(first)} reaches past the flank of its target, so it may be cut short or counted in part`;
    return `${what}. Give a --flank or --padding that covers it, or --keep clip for its part on the targets`;
  }

  /** Undefined if the chunks that own those places have such records too. */
  describeLoss(): string | undefined {
    const { targetContigs = [], targetBases = [] } = this.plan;
    const targets = hasTargets(this.plan)
      ? new Map(targetContigs.map((name, at) => [name, targetBases[at]]))
      : undefined;
    const unowned = [...this.spokenOf].find((contig) => !this.covered.has(contig) && (targets?.has(contig) ?? true));
    if (unowned !== undefined) {
      return `the tool's output on ${unowned} is left out, since no chunk covers that contig. --run-empty runs the contigs without records that the header or the targets name`;
    }
    const idle = [...this.withStrays].find((contig) => (this.covered.get(contig) ?? 0) < (targets?.get(contig) ?? 0));
    if (idle !== undefined) {
      return `the tool reports on places without records, and such targets on ${idle} have no chunk, so its output there is left out. --run-empty runs them`;
    }
    const isOwnList = this.checksums.size === 1 && !this.checksums.has(undefined);
    if (this.firstMoved === undefined || isOwnList) return undefined;
    return `the tool puts records on other contigs than their chunk's, first at ${this.firstMoved}, and they are lost. Use --keep all`;
  }
}
