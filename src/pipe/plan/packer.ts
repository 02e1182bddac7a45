import { CHUNK_BYTES } from './budget.js';
import type { Draft } from './draft.js';

export interface PackingRules {
  readonly coreSize: number | undefined;
  readonly isOneContigEach: boolean;
  emit(draft: Draft): void;
}

/** Joins the spans of small contigs, so that each does not cost a process. */
export class Packer {
  private pending: Draft | undefined;
  private bases = 0;

  constructor(private readonly rules: PackingRules) {}

  /** `endsChunk` is for a span that the next must not join. */
  add(draft: Draft, endsChunk: boolean): void {
    const { coreSize, isOneContigEach } = this.rules;
    const [{ contig, start, end }] = draft.spans;
    // All that follows tells a chunk's spans apart by their contigs.
    const isSameContig = this.pending?.spans.at(-1)?.contig === contig;
    if (isSameContig || (coreSize !== undefined && this.bases + end - start > coreSize)) this.flush();
    if (this.pending === undefined) this.pending = draft;
    else this.pending.append(draft);
    this.bases += end - start;
    const isFull = coreSize !== undefined && (this.bases >= coreSize || this.pending.bytes >= CHUNK_BYTES);
    if (endsChunk || isFull || isOneContigEach) this.flush();
  }

  flush(): void {
    if (this.pending !== undefined) this.rules.emit(this.pending);
    this.pending = undefined;
    this.bases = 0;
  }
}
