import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { convert } from '../support/convert.js';

const HEADER = '@SQ\tSN:a\tLN:99\n';
const READ = 'r\t0\ta\t1\t9\t4M\t*\t0\t0\tACGT\tIIII\n';
const RECORD_SIZE = 48;

/** Where in a record to write which number, in how many bytes. */
const FAULTS = [
  [0, 31, 4, /size is 31, too small/],
  [4, 1, 4, /RNAME is a contig number that the header lacks/],
  [4, -2, 4, /RNAME is a contig number that the header lacks/],
  [24, 1, 4, /RNEXT is a contig number that the header lacks/],
  [20, 5, 4, /longer than the record/],
  [20, -1, 4, /longer than the record/],
  [20, 0x7fffffff, 4, /longer than the record/],
  [16, 3, 2, /longer than the record/],
  [12, 0, 1, /QNAME does not end with a zero byte/],
  [37, 65, 1, /QNAME does not end with a zero byte/],
  [38, 5 << 4, 4, /CIGAR does not cover the 4 bases of SEQ/],
];

for (const [at, value, size, reason] of FAULTS) {
  test(`a BAM record with ${value} at byte ${at} is refused, and named`, async (t) => {
    const bam = gunzipSync(await convert(HEADER + READ.repeat(30_000), { format: 'bam', level: 0 }));
    bam.writeIntLE(value, bam.length - 2 * RECORD_SIZE + at, size);
    const { message } = await t.throwsAsync(convert(bam), { name: 'DataError', message: reason });
    t.regex(message, /record 29999:/);
  });
}
