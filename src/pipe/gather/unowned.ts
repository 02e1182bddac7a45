import type { Outcome } from '../spec/result.js';

/** Output on contigs other than its chunk's, which is left out. */
export class UnownedOutput {
  private readonly covered = new Set<string>();
  private readonly spokenOf = new Set<string>();
  private readonly checksums = new Set<number | undefined>();
  private firstMoved: string | undefined;

  /** `targetContigs` is absent without targets. */
  constructor(private readonly targetContigs: readonly string[] | undefined) {}

  add({ spans, output, status }: Outcome): void {
    for (const { contig } of spans) this.covered.add(contig);
    if (output === undefined || spans.length === 0) return;
    if (status === 'complete' && this.checksums.size < 2) this.checksums.add(output.placesChecksum);
    this.firstMoved ??= output.strays?.moved;
    for (const contig of output.strays?.contigs ?? []) this.spokenOf.add(contig);
  }

  /** Undefined if the chunks that own those places have such records too. */
  describeLoss(): string | undefined {
    const targets = this.targetContigs && new Set(this.targetContigs);
    const unowned = [...this.spokenOf].find((contig) => !this.covered.has(contig) && (targets?.has(contig) ?? true));
    if (unowned !== undefined) {
      return `the tool's output on ${unowned} is left out, since no chunk covers that contig. --run-empty runs the contigs without records that the header or the targets name`;
    }
    const isOwnList = this.checksums.size === 1 && !this.checksums.has(undefined);
    if (this.firstMoved === undefined || isOwnList) return undefined;
    return `the tool puts records on other contigs than their chunk's, first at ${this.firstMoved}, and they are lost. Use --keep all`;
  }
}
