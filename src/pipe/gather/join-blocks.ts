import type { Variant } from '../../model/variant/variant.js';
import { isReferenceBlock, ReferenceBlock } from './reference-blocks.js';

/** Makes the reference blocks on the two sides of a cut cover each base once. It holds what follows an open block. */
export class BlockJoiner {
  private held: Variant[] = [];

  /** Takes sorted variants, and gives those that are final. `cut` is where blocks are to be joined next, if anywhere. */
  push(
    variants: readonly Variant[],
    cut: { readonly contig: string; readonly position: number } | undefined,
  ): Variant[] {
    const all = [...this.held, ...variants];
    const first = cut === undefined ? -1 : all.findIndex((variant) => reaches(variant, cut.contig, cut.position));
    this.held = first < 0 ? [] : all.splice(first).map((variant) => variant.detach());
    return all;
  }

  /**
   * Takes the blocks that the chunk after a cut has across it. Each continues a held block with its genotype, or else
   * begins at the cut. Other held blocks end at `nextStart`, where that chunk's own records begin, at the latest.
   */
  join(arriving: readonly Variant[], contig: string, cut: number, nextStart: number): void {
    const open = new Map(
      this.held
        .filter((variant) => reaches(variant, contig, cut))
        .map((variant) => [variant, new ReferenceBlock(variant)]),
    );
    const before = [...open.values()];
    const after = arriving.map((variant) => new ReferenceBlock(variant));
    for (let sample = 0; sample < ((before[0] ?? after[0])?.ends.length ?? 0); sample++) {
      const last = before.findLast(({ ends }) => ends[sample] >= cut);
      const next = after.find(({ ends }) => ends[sample] > cut);
      if (last === undefined) continue;
      if (next !== undefined && last.genotypes[sample] === next.genotypes[sample]) {
        last.extend(sample, next);
        next.ends[sample] = cut;
      } else last.ends[sample] = Math.min(last.ends[sample], next === undefined ? nextStart : cut);
    }
    for (const block of after) block.startAt(cut);
    this.held = [
      ...this.held.flatMap((variant) => (open.has(variant) ? (open.get(variant)?.toVariant() ?? []) : variant)),
      ...after.flatMap((block) => block.toVariant() ?? []),
    ];
  }
}

function reaches(variant: Variant, contig: string, position: number): boolean {
  return variant.end >= position && variant.contig === contig && isReferenceBlock(variant.columns());
}
