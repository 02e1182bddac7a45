import type { Reference } from '../../io/reference/reference.js';
import type { Region } from '../../model/region.js';

/** Shorter ones are uncertain bases, which reads do cross. */
const RUN_OF_N = /N{10,}/gi;

/** The middle of the longest run of N in a region. Of equal runs, that nearest to `position` wins. */
export async function findGap(reference: Reference, region: Region, position: number): Promise<number | undefined> {
  const bases = await reference.fetch(region.contig, region.start, region.end);
  if (!bases.includes('N') && !bases.includes('n')) return undefined;
  let best = { size: 0, middle: Infinity };
  for (const run of bases.toString('latin1').matchAll(RUN_OF_N)) {
    const size = run[0].length;
    const middle = region.start + run.index + Math.floor(size / 2);
    const isNearer = Math.abs(middle - position) < Math.abs(best.middle - position);
    if (size > best.size || (size === best.size && isNearer)) best = { size, middle };
  }
  return best.size > 0 ? best.middle : undefined;
}
