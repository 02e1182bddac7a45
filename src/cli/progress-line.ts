import { isatty } from 'node:tty';

const QUIET_START_MILLISECONDS = 1000;
const REDRAW_MILLISECONDS = 200;

export interface Progress {
  readonly done: number;
  readonly total: number | undefined;
  /** `bytes`, or a plural noun such as `chunks`. */
  readonly unit: string;
  readonly note?: string;
}

/** One line on stderr that shows how far long work has come. It draws only on a terminal. */
export class ProgressLine {
  private readonly startedAt = Date.now();
  private nextDrawAt = this.startedAt + QUIET_START_MILLISECONDS;
  private isShown = false;

  constructor(private readonly isWanted: boolean) {}

  update(progress: Progress): void {
    if (!this.isWanted || Date.now() < this.nextDrawAt) return;
    this.nextDrawAt = Date.now() + REDRAW_MILLISECONDS;
    if (!isatty(2)) return;
    const text = describeProgress(progress, (Date.now() - this.startedAt) / 1000);
    process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.isShown = true;
  }

  clear(): void {
    if (this.isShown) process.stderr.write('\r\x1b[K');
    this.isShown = false;
  }
}

export function describeProgress({ done, total, unit, note }: Progress, seconds: number): string {
  const [scale, name] = unit === 'bytes' ? [1e6, 'MB'] : [1, unit];
  const amount = (value: number): string => Math.round(value / scale).toLocaleString('en');
  const rate = done / seconds;
  const parts = [
    total
      ? `${Math.floor((100 * done) / total)}%  ${amount(done)} of ${amount(total)} ${name}`
      : `${amount(done)} ${name}`,
    `${(rate / scale).toFixed(1)} ${name}/s`,
    total && rate > 0 ? `${describeDuration(Math.max(0, total - done) / rate)} left` : undefined,
    note,
  ];
  return parts.filter(Boolean).join('  ');
}

function describeDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
