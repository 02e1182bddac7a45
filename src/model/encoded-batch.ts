import type { Batch, GenomicRecord, Header } from './record.js';

/**
 * A batch made as whole lines of its header's text format. Written in that format it is one copy of its bytes;
 * its records are made only if a stage asks for them.
 */
export class EncodedBatch<R extends GenomicRecord> implements Batch<R> {
  declare readonly records: readonly R[];

  constructor(
    readonly header: Header<R>,
    readonly bytes: Buffer,
  ) {
    let records: R[] | undefined;
    // An own property, so that it survives `{ ...batch }`.
    Object.defineProperty(this, 'records', { enumerable: true, get: () => (records ??= viewLines(header, bytes)) });
  }
}

function viewLines<R extends GenomicRecord>(header: Header<R>, bytes: Buffer): R[] {
  const records: R[] = [];
  for (let start = 0, end = bytes.indexOf(10); end >= 0; start = end + 1, end = bytes.indexOf(10, start)) {
    records.push(header.view(bytes, start, end));
  }
  return records;
}
