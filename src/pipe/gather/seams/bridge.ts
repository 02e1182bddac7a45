import { crc32 } from 'node:zlib';
import type { Span } from '../../spec/chunk.js';
import { coresOf, joinSpans } from '../../spec/chunk.js';
import type { Derivation } from '../../workdir/derive-chunk.js';
import type { Segment, ToolRun } from '../segment.js';
import { endingAt, spanOn, startingAt } from '../segment.js';
import type { SeamRules } from './check-seam.js';

/** A run over the neighbourhood of a cut, to take the place of what the chunks wrote there. */
export interface Bridge {
  readonly derivation: Derivation;
  /** The range whose output it is to own. It is fed more on each side, unless that side is the chain's end. */
  readonly ownStart: number;
  readonly ownEnd: number;
}

/** What must be run again, and how much more on each side. */
export interface Neighbourhood {
  readonly contig: string;
  readonly start: number;
  readonly end: number;
  readonly margin: number;
}

/** The first margin is this many flanks, and each later one this many times the last. */
export const GROWTH = 4;
const LEAST_MARGIN = 1000;
/** The first margin for a tool that annotates variants, where an intron may hide a difference from a narrower one. */
const FLANKS_FOR_A_GENE = 100;

export function chooseFirstMargin({ mend, fedKind, flank }: SeamRules): number {
  return Math.max(LEAST_MARGIN, (mend === 'fields' && fedKind === 'variant' ? FLANKS_FOR_A_GENE : GROWTH) * flank);
}

/** The last position that a bridge over this neighbourhood may need records for. */
export function findReach({ end, margin }: Neighbourhood): number {
  return end + 2 * margin;
}

/** `chain` is the linked segments around the cut, as far as `findReach` or else to the last that there is. */
export function planBridge(chain: readonly Segment[], neighbourhood: Neighbourhood): Bridge {
  const { contig, start, margin } = neighbourhood;
  const owned = chain.map((segment) => spanOn(segment, contig));
  const fed = chain.map(({ run }) => spanOn(run.outcome, contig));
  const [first, last] = [owned[0], owned[owned.length - 1]];
  const isFromFirst = start - 2 * margin <= Math.max(first.ownStart, fed[0].start);
  const isToLast = findReach(neighbourhood) >= Math.min(last.ownEnd, fed[fed.length - 1].end);
  // At an end of the chain it is fed just what that run was, so what was found of the seam there still holds.
  const from = isFromFirst ? fed[0].start : start - 2 * margin;
  const to = isToLast ? fed[fed.length - 1].end : findReach(neighbourhood);
  const ownStart = isFromFirst ? first.ownStart : start - margin;
  const ownEnd = isToLast ? last.ownEnd : neighbourhood.end + margin;
  const used = chain.filter(
    (_, at) => owned[at].ownEnd > Math.min(from, ownStart) && owned[at].ownStart < Math.max(to, ownEnd),
  );
  const whole = joinSpans(used.map(({ run }) => spanOn(run.outcome, contig)));
  const span = { ...narrow(whole, from, to), ownStart, ownEnd };
  const [firstChunk, lastChunk] = [
    used.reduce((least, { run }) => Math.min(least, run.first), Infinity),
    used.reduce((most, { run }) => Math.max(most, run.last), 0),
  ];
  const name = `mend-${firstChunk}-${lastChunk}-${crc32(JSON.stringify(span)).toString(16)}`;
  return { derivation: { name, first: firstChunk, last: lastChunk, spans: [span] }, ownStart, ownEnd };
}

/** Under targets it keeps one more on each side, which a record that starts between two may overlap. */
function narrow(span: Span, from: number, to: number): Span {
  if (span.targets === undefined) return { ...span, start: from, end: to, reachStart: from, reachEnd: to };
  const cores = coresOf(span);
  const first = Math.max(
    0,
    cores.findLastIndex(({ start }) => start <= from),
  );
  const last = cores.findIndex(({ end }) => end >= to);
  const targets = cores.slice(first, last < 0 ? undefined : last + 1).flatMap(({ start, end }) => [start, end]);
  if (targets[1] > from) targets[0] = Math.max(targets[0], from);
  if (targets[targets.length - 2] < to) targets[targets.length - 1] = Math.min(targets[targets.length - 1], to);
  const [start, end] = [targets[0], targets[targets.length - 1]];
  return { ...span, start, end, reachStart: start, reachEnd: end, targets };
}

/**
 * The chain with the bridge's run in it, and its index there. What the others owned of its range is taken from them.
 * Segments keep their other contigs.
 */
export function insertBridge(
  chain: readonly Segment[],
  { ownStart, ownEnd }: Bridge,
  run: ToolRun,
): [Segment[], number] {
  const [span] = run.outcome.spans;
  const { contig } = span;
  const [first, last] = [chain[0], chain[chain.length - 1]];
  const isFromFirst = ownStart === spanOn(first, contig).ownStart;
  const isToLast = ownEnd === spanOn(last, contig).ownEnd;
  const before = chain.filter((segment) => spanOn(segment, contig).ownStart < ownStart);
  const after = chain.filter((segment) => spanOn(segment, contig).ownEnd > ownEnd && !isToLast);
  if (!isFromFirst) before.push(endingAt(before.pop() as Segment, ownStart));
  else if (first.spans.length > 1) before.push({ ...first, spans: first.spans.slice(0, -1), joinsAtEnd: false });
  if (!isToLast) after.unshift(startingAt(after.shift() as Segment, ownEnd));
  else if (last.spans.length > 1) after.push({ ...last, spans: last.spans.slice(1), joinsAtStart: false });
  const joinsAtStart = isFromFirst && first.spans.length === 1 && first.joinsAtStart;
  return [[...before, { run, spans: run.outcome.spans, joinsAtStart }, ...after], before.length];
}
