import { LimitError } from './errors.js';

/** One record or line. A read of 100 Mb fits, with its qualities. */
export const MAX_RECORD_BYTES = 256 * 1024 * 1024;
export const MAX_HEADER_BYTES = 256 * 1024 * 1024;
export const MAX_CONTIGS = 10_000_000;

/** Call before allocating for a length or count that came from a file. */
export function checkLimit(what: string, value: number, limit: number): void {
  if (value > limit) {
    throw new LimitError(`${what} is ${value.toLocaleString('en')}, past the limit of ${limit.toLocaleString('en')}`);
  }
}
