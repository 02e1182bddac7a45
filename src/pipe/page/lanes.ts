import { Heap } from '../../model/heap.js';
import type { Try } from '../chunk/result.js';
import type { PipeReport } from '../report.js';
import { sum } from './measures.js';

/** A try, with its times on the timeline's own clock. */
export interface Stint {
  readonly chunk: number;
  readonly attempt: Try;
  readonly from: number;
  readonly to: number;
}

export interface Lane {
  readonly name: string;
  /** In the order of their starts. */
  readonly stints: Stint[];
}

export interface Lanes {
  readonly lanes: readonly Lane[];
  /** Whether a lane is a place that several workers took in turn, as the jobs on a cluster do. */
  readonly isPacked: boolean;
  readonly span: number;
  /** Long waits with nothing running, as before a resume. They are cut out of the clock. */
  readonly pauses: readonly { readonly at: number; readonly length: number }[];
}

const SHORTEST_PAUSE = 5000;
const FEW_WORKERS = 16;

export function arrangeLanes({ chunks, startedAt, endedAt }: PipeReport): Lanes {
  const tries = chunks.flatMap(({ number, tries }) => tries.map((attempt) => ({ chunk: number, attempt })));
  tries.sort((first, second) => first.attempt.startedAt - second.attempt.startedAt);
  const origin = Math.min(startedAt, tries[0]?.attempt.startedAt ?? startedAt);
  const gaps: number[] = [];
  let reached = origin;
  for (const { attempt } of tries) {
    gaps.push(Math.max(0, attempt.startedAt - reached));
    reached = Math.max(reached, attempt.endedAt);
  }
  const lastGap = Math.max(0, endedAt - reached);
  const isPause = (gap: number): boolean => gap > Math.max(SHORTEST_PAUSE, active);
  const active = reached - origin - sum(gaps, (gap) => gap);
  const pauses: { at: number; length: number }[] = [];
  let shift = origin;
  const stints = tries.map(({ chunk, attempt }, at) => {
    if (isPause(gaps[at])) {
      shift += gaps[at];
      pauses.push({ at: attempt.startedAt - shift, length: gaps[at] });
    }
    return {
      chunk,
      attempt,
      from: attempt.startedAt - shift,
      to: Math.max(attempt.startedAt, attempt.endedAt) - shift,
    };
  });
  if (isPause(lastGap)) pauses.push({ at: reached - shift, length: lastGap });
  const span = Math.max(1, reached - shift + (isPause(lastGap) ? 0 : lastGap));
  const [named, packed] = [byWorker(stints), pack(stints)];
  const isPacked = named.length > Math.max(FEW_WORKERS, 2 * packed.length);
  return { lanes: isPacked ? packed : named, isPacked, span, pauses };
}

function byWorker(stints: readonly Stint[]): Lane[] {
  const lanes = new Map<string, Lane>();
  for (const stint of stints) {
    const name = stint.attempt.worker;
    const lane = lanes.get(name) ?? { name, stints: [] };
    lanes.set(name, lane);
    lane.stints.push(stint);
  }
  const { compare } = new Intl.Collator('en', { numeric: true });
  return [...lanes.values()].sort((first, second) => compare(first.name, second.name));
}

function pack(stints: readonly Stint[]): Lane[] {
  const lanes: Lane[] = [];
  const endOf = (lane: Lane): number => lane.stints[lane.stints.length - 1].to;
  const byEnd = new Heap<Lane>([], (first, second) => endOf(first) < endOf(second));
  for (const stint of stints) {
    const earliest = byEnd.first;
    if (earliest !== undefined && endOf(earliest) <= stint.from) {
      earliest.stints.push(stint);
      byEnd.settleFirst();
    } else {
      lanes.push({ name: String(lanes.length + 1), stints: [stint] });
      byEnd.add(lanes[lanes.length - 1]);
    }
  }
  return lanes;
}
