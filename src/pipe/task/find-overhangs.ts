import { isPlaced } from '../../model/record.js';
import type { Region } from '../../model/region.js';
import { RegionSet } from '../../model/region-set.js';
import type { Work } from '../spec/chunk.js';
import { listFedRegions } from '../spec/chunk.js';
import type { FilteredOutput } from '../spec/result.js';
import { readSlice } from '../store/read-slice.js';

const MOST_OVERHANGS = 200;

/**
 * Under targets, the kept intervals that the tool saw only a part of, as far as this chunk can tell. One that lies
 * within a record of the input is made from that record, however long it is.
 */
export async function findOverhangs(work: Work, output: FilteredOutput, flank: number): Promise<Region[] | undefined> {
  if (work.spans[0]?.targets === undefined || output.kind !== 'feature') return undefined;
  const fed = new RegionSet(work.spans.flatMap((span) => listFedRegions(span, flank)));
  const past: Region[] = [];
  for await (const { records } of readSlice(output.kept)) {
    for (const { contig, start, end } of records.filter(isPlaced))
      if (!fed.contains(contig, start, end)) past.push({ contig, start, end });
  }
  if (past.length === 0) return undefined;
  // The kept intervals are sorted, and so are each input's records.
  const byContig = new Map<string, Region[]>();
  for (const region of past)
    if (byContig.get(region.contig)?.push(region) === undefined) byContig.set(region.contig, [region]);
  const explained = new Set<Region>();
  for (const feed of work.feeds) {
    const firsts = new Map<string, number>();
    for await (const { records } of readSlice(feed)) {
      for (const { contig, start, end } of records.filter(isPlaced)) {
        const regions = byContig.get(contig) ?? [];
        let first = firsts.get(contig) ?? 0;
        while (regions[first]?.start < start) first++;
        firsts.set(contig, first);
        for (let at = first; regions[at]?.start < end; at++) if (regions[at].end <= end) explained.add(regions[at]);
      }
    }
  }
  const overhangs = past.filter((region) => !explained.has(region));
  return overhangs.length === 0 ? undefined : overhangs.slice(0, MOST_OVERHANGS);
}
