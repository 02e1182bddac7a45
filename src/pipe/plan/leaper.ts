import type { VirtualOffset } from '../../io/indexes/virtual-offset.js';
import type { InputIndex } from '../../streams/indexing/input-index.js';
import { openIndex } from '../../streams/indexing/open-index.js';
import type { InPlace } from '../store/in-place.js';
import type { Scan } from '../store/scan.js';
import type { Leap } from './chunk.js';

/** A shorter leap would save less than starting to read again costs. */
const SHORTEST_LEAP = 1024 * 1024;

/** Uses a BAM file's index to pass over the middle of a core, where no record matters to a cut. */
export class Leaper {
  private constructor(
    private readonly scan: Scan,
    private readonly store: InPlace,
    private readonly index: InputIndex,
    private readonly flank: number,
  ) {}

  static async open(scan: Scan, flank: number): Promise<Leaper | undefined> {
    const { wholeBam } = scan;
    const index = wholeBam?.context.checking === 'default' ? await openIndex(wholeBam) : undefined;
    return index && new Leaper(scan, scan.store as InPlace, index, flank);
  }

  /**
   * Moves the scan on within its contig, given that no cut comes in the next `room` bytes.
   * It lands at or before every record that the flank of that cut could need.
   */
  leap(room: number): { readonly leap: Leap; readonly offset: number; readonly size: number } | undefined {
    const { scan, store } = this;
    const offset = scan.offset + scan.size;
    const landing = room < SHORTEST_LEAP ? undefined : this.findLanding(offset + room);
    const target = landing === undefined ? undefined : store.toOffset(landing);
    const start = store.toVirtual(offset);
    if (landing === undefined || start === undefined || target === undefined) return undefined;
    if (target - offset < SHORTEST_LEAP) return undefined;
    const leap = { contig: scan.contig as string, start: String(start), end: String(landing) };
    scan.goTo(target, landing);
    return { leap, offset, size: target - offset };
  }

  private findLanding(earliestCut: number): VirtualOffset | undefined {
    const contig = this.index.contig(this.scan.contig as string);
    if (contig === undefined) return undefined;
    const limit = (earliestCut < Infinity ? this.store.toVirtual(earliestCut) : undefined) ?? contig.span.end;
    const { landmarks } = contig;
    let low = 0;
    for (let high = landmarks.length - 1; low < high; ) {
      const middle = (low + high + 1) >>> 1;
      if (contig.ceiling(landmarks[middle].position + this.flank) <= limit) low = middle;
      else high = middle - 1;
    }
    return landmarks[low].offset;
  }
}
