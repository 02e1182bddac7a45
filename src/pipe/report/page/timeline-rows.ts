import { Heap } from '../../../model/heap.js';
import type { PipeReport } from '../../spec/report.js';
import type { Attempt } from '../../spec/result.js';
import { sum } from './measures.js';

/** An attempt, with its times on the timeline's own clock. */
export interface TimedAttempt {
  /** Its number, or what a derived one is for. */
  readonly chunk: number | string;
  readonly attempt: Attempt;
  readonly from: number;
  readonly to: number;
}

export interface TimelineRow {
  readonly name: string;
  /** In the order of their starts. */
  readonly attempts: TimedAttempt[];
}

export interface Timeline {
  readonly rows: readonly TimelineRow[];
  /** Whether a row is a place that several workers took in turn, as the jobs on a cluster do. */
  readonly isPacked: boolean;
  readonly span: number;
  /** Long waits with nothing running, as before a resume. They are cut out of the clock. */
  readonly pauses: readonly { readonly at: number; readonly length: number }[];
}

const SHORTEST_PAUSE = 5000;
const FEW_WORKERS = 16;

export function arrangeTimeline({ chunks, mending, verification, startedAt, endedAt }: PipeReport): Timeline {
  const extra = [...(mending?.runs ?? []), ...(verification?.runs ?? [])];
  const sorted = [
    ...chunks.flatMap(({ number, tries }) => tries.map((attempt) => ({ chunk: number, attempt }))),
    ...extra.flatMap(({ name, tries }) => tries.map((attempt) => ({ chunk: name.split('-')[0], attempt }))),
  ];
  sorted.sort((first, second) => first.attempt.startedAt - second.attempt.startedAt);
  const origin = Math.min(startedAt, sorted[0]?.attempt.startedAt ?? startedAt);
  const gaps: number[] = [];
  let reached = origin;
  for (const { attempt } of sorted) {
    gaps.push(Math.max(0, attempt.startedAt - reached));
    reached = Math.max(reached, attempt.endedAt);
  }
  const lastGap = Math.max(0, endedAt - reached);
  const isPause = (gap: number): boolean => gap > Math.max(SHORTEST_PAUSE, active);
  const active = reached - origin - sum(gaps, (gap) => gap);
  const pauses: { at: number; length: number }[] = [];
  let shift = origin;
  const attempts = sorted.map(({ chunk, attempt }, at) => {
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
  const [named, packed] = [byWorker(attempts), pack(attempts)];
  const isPacked = named.length > Math.max(FEW_WORKERS, 2 * packed.length);
  return { rows: isPacked ? packed : named, isPacked, span, pauses };
}

function byWorker(attempts: readonly TimedAttempt[]): TimelineRow[] {
  const rows = new Map<string, TimelineRow>();
  for (const timed of attempts) {
    const name = timed.attempt.worker;
    const row = rows.get(name) ?? { name, attempts: [] };
    rows.set(name, row);
    row.attempts.push(timed);
  }
  const { compare } = new Intl.Collator('en', { numeric: true });
  return [...rows.values()].sort((first, second) => compare(first.name, second.name));
}

function pack(attempts: readonly TimedAttempt[]): TimelineRow[] {
  const rows: TimelineRow[] = [];
  const endOf = (row: TimelineRow): number => row.attempts[row.attempts.length - 1].to;
  const byEnd = new Heap<TimelineRow>([], (first, second) => endOf(first) < endOf(second));
  for (const timed of attempts) {
    const earliest = byEnd.first;
    if (earliest !== undefined && endOf(earliest) <= timed.from) {
      earliest.attempts.push(timed);
      byEnd.settleFirst();
    } else {
      rows.push({ name: String(rows.length + 1), attempts: [timed] });
      byEnd.add(rows[rows.length - 1]);
    }
  }
  return rows;
}
