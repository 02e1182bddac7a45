import type { SequenceDictionary } from '../../model/dictionary.js';
import { DataError, locate, quote, UnsortedError } from '../../model/errors.js';
import { UNPLACED } from '../../model/resolve-regions.js';
import { SortOrderCheck } from '../../model/sort-order.js';
import type { ContigOrder } from '../../streams/contig-order.js';
import type { Scan } from '../store/scan.js';

/** Picks the input whose record comes next, or -1 when all have ended. `undefined` stands for one that has. */
export type PickInput = (scans: readonly (Scan | undefined)[]) => number;

/** One record of each input in turn, as for two files of mates. */
export function inLockstep(names: readonly string[]): PickInput {
  let next = 0;
  return (scans) => {
    const input = next;
    next = (next + 1) % scans.length;
    if (scans[input] !== undefined) return input;
    const longer = input === 0 ? scans.findIndex((scan) => scan !== undefined) : 0;
    if (longer < 0) return -1;
    const reason = `has fewer records than ${names[longer]}. Inputs that are cut side by side need the same number`;
    throw new DataError(reason, { file: names[input] });
  };
}

/** By position, checking each input's order as its records pass. A contig waits for the inputs that have it to come. */
export function inGenomeOrder(
  all: readonly Scan[],
  names: readonly string[],
  dictionary: SequenceDictionary,
  order: ContigOrder,
): PickInput {
  const checks = all.map((scan, input) => new SortOrderCheck(scan.header, names[input]));
  let current: string | undefined | null = null;
  const rank = ({ contig }: Scan): number => {
    if (contig === undefined) return Infinity;
    return contig === current ? -1 : (dictionary.numberOf(contig) ?? dictionary.size);
  };
  const isBefore = (first: Scan, second: Scan): boolean => {
    if (first.contig === second.contig) return first.start < second.start;
    return rank(first) === rank(second) ? String(first.contig) < String(second.contig) : rank(first) < rank(second);
  };
  const findFirst = (scans: readonly (Scan | undefined)[]): number => {
    let best = -1;
    for (let input = 0; input < scans.length; input++) {
      const scan = scans[input];
      if (scan !== undefined && (best < 0 || isBefore(scan, scans[best] as Scan))) best = input;
    }
    return best;
  };
  const findFirstReady = (scans: readonly (Scan | undefined)[]): number => {
    const heads = scans.map((scan) => scan?.contig);
    const ready = scans.map((scan) =>
      scan?.contig === undefined || order.isAwaited(scan.contig, heads) ? undefined : scan,
    );
    return findFirst(ready.some((scan) => scan !== undefined) ? ready : scans);
  };
  return (scans) => {
    let best = findFirst(scans);
    if (best < 0) return best;
    if (all[best].contig !== current) best = findFirstReady(scans);
    const { contig, start } = all[best];
    try {
      checks[best].check(contig, start);
    } catch (error) {
      throw withOtherWay(locate(error, { place: all[best].place }));
    }
    if (contig === current) return best;
    if (order.wasEntered(contig ?? UNPLACED)) {
      const reason = `has contig ${quote(contig ?? UNPLACED)} in another order than the other inputs`;
      throw new UnsortedError(`${reason}. Sort them alike with \`lociflow sort\``, { file: names[best] });
    }
    order.enter(contig ?? UNPLACED);
    current = contig;
    return best;
  };
}

function withOtherWay(error: unknown): unknown {
  if (!(error instanceof UnsortedError)) return error;
  return new UnsortedError(`${error.reason}, or cut it by --chunk-records`, error);
}
