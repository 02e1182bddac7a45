import type { Region } from '../../../model/region.js';
import type { ChunkReport } from '../../spec/report.js';

interface Extent {
  start: number;
  end: number;
  offset: number;
}

/** The regions that the chunks cover, one contig after another. Places on it run from 0 to 1. */
export class GenomeAxis {
  private readonly extents = new Map<string, Extent>();
  private readonly total: number;

  constructor(chunks: readonly ChunkReport[]) {
    for (const { contig, start, end } of chunks.flatMap(({ regions }) => regions)) {
      const extent = this.extents.get(contig) ?? { start, end: start, offset: 0 };
      extent.end = Math.max(extent.end, end);
      this.extents.set(contig, extent);
    }
    let offset = 0;
    for (const extent of this.extents.values()) {
      extent.offset = offset;
      offset += extent.end - extent.start;
    }
    this.total = Math.max(1, offset);
  }

  get isEmpty(): boolean {
    return this.extents.size === 0;
  }

  place(contig: string, position: number): number {
    const { start = 0, end = 0, offset = 0 } = this.extents.get(contig) ?? {};
    return (offset + Math.min(Math.max(position, start), end) - start) / this.total;
  }

  /** From the first region's start to the last one's end. There must be one. */
  cover(regions: readonly Region[]): [from: number, to: number] {
    const [first, last] = [regions[0], regions[regions.length - 1]];
    return [this.place(first.contig, first.start), this.place(last.contig, last.end)];
  }

  get contigs(): { name: string; from: number; to: number }[] {
    return [...this.extents.keys()].map((name) => ({
      name,
      from: this.place(name, 0),
      to: this.place(name, Infinity),
    }));
  }
}
