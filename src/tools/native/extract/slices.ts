import { DataError, quote } from '../../../model/errors.js';
import { formatRegion, type Region } from '../../../model/region.js';
import type { Sequence } from '../../../model/sequence/sequence.js';

/** Bases to fetch, and the title that they get. */
export interface Extent extends Region {
  readonly title: string;
}

/** What a slice's title says, which is all that is needed to put it back. */
export interface Slice {
  readonly number: number;
  readonly count: number;
  /** With its flanks. */
  readonly start: number;
  readonly end: number;
  readonly flanks: readonly [number, number];
  /** The title of what was sliced. */
  readonly whole: string;
}

export function widen({ contig, start, end }: Region, flank: number, contigLength: number): Region {
  return { contig, start: Math.max(0, start - flank), end: Math.min(contigLength, end + flank) };
}

export function* cutSlices(whole: Extent, size: number, flank: number, contigLength: number): Generator<Extent> {
  const count = Math.ceil((whole.end - whole.start) / size);
  for (let number = 1, start = whole.start; number <= count; number++, start += size) {
    const end = Math.min(start + size, whole.end);
    const wide = widen({ contig: whole.contig, start, end }, flank, contigLength);
    const description = `slice=${number}/${count} flanks=${start - wide.start},${wide.end - end} of=${whole.title}`;
    yield { ...wide, title: `${formatRegion(wide)} ${description}` };
  }
}

export function parseSlice({ name, description = '' }: Sequence): Slice {
  const range = /:(\d+)-(\d+)$/.exec(name);
  const match = /(?:^|\s)slice=(\d+)\/(\d+) flanks=(\d+),(\d+) of=(\S+)/.exec(description);
  if (range === null || match === null) {
    throw new DataError(
      `${quote(name)} lacks the title that \`lociflow extract --slice\` gives, so it can't be joined`,
    );
  }
  const [number, count, left, right] = match.slice(1).map(Number);
  return { number, count, start: Number(range[1]) - 1, end: Number(range[2]), flanks: [left, right], whole: match[5] };
}
