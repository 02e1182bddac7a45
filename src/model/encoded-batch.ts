import type { Batch, GenomicRecord, Header } from './record.js';

/**
 * A batch made as whole lines of its header's text format. Written in that format it is one copy of its bytes;
 * its records are made only if a stage asks for them.
 */
export class EncodedBatch<R extends GenomicRecord> implements Batch<R> {
  declare readonly records: readonly R[];
  /** Whether records point into `bytes`, so that their memory may never be used again. */
  isViewed = false;

  constructor(
    readonly header: Header<R>,
    readonly bytes: Buffer,
  ) {
    let records: R[] | undefined;
    const view = (): R[] => {
      this.isViewed = true;
      return viewLines(header, bytes);
    };
    // An own property, so that it survives `{ ...batch }`.
    Object.defineProperty(this, 'records', { enumerable: true, get: () => (records ??= view()) });
  }
}

function viewLines<R extends GenomicRecord>(header: Header<R>, bytes: Buffer): R[] {
  const records: R[] = [];
  for (let start = 0, end = bytes.indexOf(10); end >= 0; start = end + 1, end = bytes.indexOf(10, start)) {
    records.push(header.view(bytes, start, end));
  }
  return records;
}
