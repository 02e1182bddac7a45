import { isDeepStrictEqual } from 'node:util';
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
    if (cut === undefined) {
      this.held = [];
      return all;
    }
    const { contig, position } = cut;
    const first = all.findIndex((variant) => variant.end >= position && isBlockOn(variant, contig));
    // The last record is held too, since a block that arrives may reach back to it.
    this.held = all.splice(first).map((variant) => variant.detach());
    return all;
  }

  /**
   * Takes the blocks that the chunk after a cut has across it. Each continues a held block that it meets, or else
   * begins where the held records end. Other held blocks end at `nextStart`, where that chunk's own records begin, at
   * the latest.
   */
  join(arriving: readonly Variant[], contig: string, cut: number, nextStart: number): void {
    const blocks = this.held.map((variant) => (isBlockOn(variant, contig) ? new ReferenceBlock(variant) : undefined));
    const before = blocks.filter((block) => block !== undefined);
    const after = arriving.map((variant) => new ReferenceBlock(variant));
    const heldEnd = this.held.reduce(
      (most, variant) => (variant.contig === contig ? Math.max(most, variant.end) : most),
      0,
    );
    const border = Math.min(cut, heldEnd);
    // A block has the genotypes of its first base, so those of one that was begun within another say nothing.
    const continues = (last: ReferenceBlock, next: ReferenceBlock, sample: number): boolean =>
      next.start < last.ends[sample] || (next.start <= border && isDeepStrictEqual(last.genotypes, next.genotypes));
    for (let sample = 0; sample < (before[0]?.ends.length ?? 0); sample++) {
      const last = before.findLast(({ ends }) => ends[sample] >= border);
      const next = after.find(({ ends }) => ends[sample] > cut);
      if (last === undefined) continue;
      if (next !== undefined && continues(last, next, sample)) {
        last.extend(sample, next);
        next.ends[sample] = next.start;
      } else last.ends[sample] = Math.min(last.ends[sample], next === undefined ? nextStart : cut);
    }
    for (const block of after) if (block.start < border) block.startAt(border);
    this.held = [
      ...this.held.flatMap((variant, at) => (blocks[at] === undefined ? variant : (blocks[at].toVariant() ?? []))),
      ...after.flatMap((block) => block.toVariant() ?? []),
    ];
  }
}

function isBlockOn(variant: Variant, contig: string): boolean {
  return variant.contig === contig && isReferenceBlock(variant.columns());
}
