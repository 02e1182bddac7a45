import type { Span } from '../spec/chunk.js';
import type { Scan } from '../store/scan.js';

/** How far the records reach that a chunk is fed, for one that is made from the records of others. */
export class Reaches {
  private readonly byContig = new Map<string | undefined, { start: number; end: number }>();

  add({ contig, start, end }: Scan): void {
    const reach = this.byContig.get(contig);
    if (reach === undefined) this.byContig.set(contig, { start, end });
    else [reach.start, reach.end] = [Math.min(reach.start, start), Math.max(reach.end, end)];
  }

  applyTo(span: Span): Span {
    const { start, end } = this.byContig.get(span.contig) ?? span;
    return { ...span, reachStart: Math.min(start, span.start), reachEnd: Math.max(end, span.end) };
  }
}
