import type { VirtualOffset } from '../../../io/indexes/virtual-offset.js';
import { blockOf } from '../../../io/indexes/virtual-offset.js';
import type { InputIndex } from '../../../streams/indexing/input-index.js';
import type { FramedInput } from '../../../streams/reading/open-input.js';
import type { BgzfFile } from '../bgzf-file.js';
import type { Seek, Seeker } from '../store.js';
import { readFrom } from './readers.js';

/** A shorter seek would save less than starting to read again costs. */
const SHORTEST_SEEK = 1024 * 1024;

/** Seeks in a BAM file by its index. */
export class IndexSeeker implements Seeker {
  constructor(
    private readonly input: FramedInput,
    private readonly file: BgzfFile,
    private readonly index: InputIndex,
    private readonly flank: number,
  ) {}

  seek(contig: string, from: number, room: number): Seek | undefined {
    const end = room < SHORTEST_SEEK ? undefined : this.findEnd(contig, from + room);
    const offset = end === undefined ? undefined : this.file.toOffset(end);
    const start = this.file.toVirtual(from);
    if (start === undefined || end === undefined || offset === undefined || offset - from < SHORTEST_SEEK) {
      return undefined;
    }
    const unread = { contig, start: String(start), end: String(end) };
    return { unread, offset, records: readFrom(this.input, end), place: `after byte ${blockOf(end)}` };
  }

  private findEnd(name: string, earliestCut: number): VirtualOffset | undefined {
    const contig = this.index.contig(name);
    if (contig === undefined) return undefined;
    const limit = (earliestCut < Infinity ? this.file.toVirtual(earliestCut) : undefined) ?? contig.span.end;
    const { linearIndex } = contig;
    let low = 0;
    for (let high = linearIndex.length - 1; low < high; ) {
      const middle = (low + high + 1) >>> 1;
      if (contig.ceiling(linearIndex[middle].position + this.flank) <= limit) low = middle;
      else high = middle - 1;
    }
    return linearIndex[low].offset;
  }
}
