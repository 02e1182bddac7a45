import type { ChunkReport } from '../../spec/report.js';
import { timeOfAttempts } from '../../spec/result.js';

const NUMBERS = new Intl.NumberFormat('en');

export function formatCount(count: number): string {
  return NUMBERS.format(count);
}

export function formatBytes(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export function formatDuration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  const minutes = Math.round(seconds / 60);
  const both = (count: number, large: string, small: string): string =>
    `${Math.floor(count / 60)} ${large}${count % 60 === 0 ? '' : ` ${count % 60} ${small}`}`;
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`;
  if (seconds < 60) return `${Number((milliseconds / 1000).toFixed(1))} s`;
  return seconds < 3600 ? both(seconds, 'min', 's') : both(minutes, 'h', 'min');
}

/** Of all its attempts. */
export function timeOf({ tries }: ChunkReport): number {
  return timeOfAttempts(tries);
}

export function sum<T>(items: readonly T[], measure: (item: T) => number): number {
  return items.reduce((total, item) => total + measure(item), 0);
}

export function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1] ?? 0;
}

const STEPS = [1, 2, 5, 10, 20, 50, 100, 200, 500]
  .concat([1, 2, 5, 10, 15, 30].flatMap((count) => [count * 1000, count * 60_000]))
  .concat([1, 2, 6, 12, 24, 120, 480].map((hours) => hours * 3_600_000))
  .sort((first, second) => first - second);

/** Round times from 0 up to `span`, about `most` of them at most. */
export function listTicks(span: number, most: number): number[] {
  const step = STEPS.find((candidate) => span / candidate <= most) ?? span / most;
  return Array.from({ length: Math.floor(span / step) + 1 }, (_, at) => at * step);
}
