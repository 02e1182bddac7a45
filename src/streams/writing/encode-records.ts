import type { Boundaries, Encoder } from '../../formatters/format.js';
import type { ByteWriter } from '../../model/byte-writer.js';
import type { GenomicRecord } from '../../model/record.js';

/**
 * Encodes the records from `first` on, and returns the number of the first one left. It stops early once `output` has
 * about `enough` bytes. `boundaries` learns where records lie, so that BGZF blocks can end between them.
 */
export function encodeRecords(
  encoder: Encoder,
  records: readonly GenomicRecord[],
  output: ByteWriter,
  boundaries?: Boundaries,
  first = 0,
  enough = Infinity,
): number {
  if (encoder.encodeAll !== undefined) {
    // Such an encoder can't be stopped, so the size goes by its input, which may double as text.
    const some = first === 0 && enough === Infinity ? records : takeBytes(records, first, enough / 2);
    encoder.encodeAll(some, output, boundaries);
    return first + some.length;
  }
  for (let index = first; index < records.length; index++) {
    const start = output.length;
    encoder.encode(records[index], output);
    boundaries?.add(start, output.length);
    if (output.length >= enough) return index + 1;
  }
  return records.length;
}

function takeBytes(records: readonly GenomicRecord[], first: number, wanted: number): GenomicRecord[] {
  let end = first;
  for (let size = 0; end < records.length && size < wanted; end++) size += records[end].limit - records[end].offset;
  return records.slice(first, end);
}
