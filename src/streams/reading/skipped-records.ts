import { DataError, LimitError } from '../../model/errors.js';
import { emitWarning } from '../../model/warnings.js';
import type { ReadOptions } from './options.js';

/** Counts malformed records under lenient checking, and throws their errors otherwise. */
export class SkippedRecords {
  private count = 0;
  private first: DataError | undefined;

  constructor(
    private readonly file: string,
    private readonly options: ReadOptions,
  ) {}

  add(error: unknown): void {
    const isMalformed = error instanceof DataError && !(error instanceof LimitError);
    if (!isMalformed || this.options.checking !== 'lenient') throw error;
    this.first ??= error;
    this.count++;
  }

  report(): void {
    if (this.first === undefined) return;
    const warn = this.options.onWarning ?? emitWarning;
    const first = [this.first.place, this.first.reason].filter(Boolean).join(': ');
    warn(`${this.file}: skipped ${this.count} malformed record${this.count === 1 ? '' : 's'}. The first was ${first}`);
  }
}
