import { CHUNK_BYTES } from './budget.js';
import type { ChunkBuilder } from './chunk-builder.js';

export interface PackingRules {
  readonly coreSize: number | undefined;
  readonly isOneContigEach: boolean;
  emit(builder: ChunkBuilder): void;
}

/** Joins the spans of small contigs, so that each does not cost a process. */
export class ContigPacker {
  private pending: ChunkBuilder | undefined;
  private bases = 0;

  constructor(private readonly rules: PackingRules) {}

  /** `endsChunk` is for a span that the next must not join. */
  add(builder: ChunkBuilder, endsChunk: boolean): void {
    const { coreSize, isOneContigEach } = this.rules;
    const [{ contig, start, end }] = builder.spans;
    // All that follows tells a chunk's spans apart by their contigs.
    const isSameContig = this.pending?.spans.at(-1)?.contig === contig;
    if (isSameContig || (coreSize !== undefined && this.bases + end - start > coreSize)) this.flush();
    if (this.pending === undefined) this.pending = builder;
    else this.pending.append(builder);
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
