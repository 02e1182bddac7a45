import { DataError } from '../../model/errors.js';
import type { FileSlice } from '../spec/file-slice.js';
import { RangeList } from './range-list.js';
import { Scan } from './scan.js';

export interface Selection {
  readonly slice: FileSlice;
  readonly count: number;
  readonly bytes: number;
}

/** Some records of a slice, by reference. `accept` sees each once, in order. */
export async function selectFromSlice(slice: FileSlice, accept: (record: Scan) => boolean): Promise<Selection> {
  const ranges = new RangeList();
  let [count, bytes] = [0, 0];
  const scan = await Scan.overSlice(slice);
  try {
    await scan.visitAll((record) => {
      if (!accept(record)) return;
      ranges.add(record.offset, record.offset + record.size);
      count++;
      bytes += record.size;
    });
    if (scan.offset + scan.size !== scan.store.endBy(Infinity)) {
      throw new DataError('does not hold the records that were stored in it', { file: slice.parts[0].file });
    }
    return { slice: scan.slice(ranges), count, bytes };
  } finally {
    scan.close();
  }
}
