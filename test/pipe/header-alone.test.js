import test from 'ava';
import { pipe, samOf, stream, VCF_HEADER } from '../support/pipe.js';

const SAM = samOf({ c: 100 }, []);

for (const [title, text, options, files] of [
  ['reads have an index', SAM, { feed: 'bam' }, /^\w+\.bam \w+\.bam\.bai\n$/],
  ['reads by name have an index', `@HD\tVN:1.6\tSO:queryname\n${SAM}`, { feed: 'bam' }, /\.bam\.bai\n$/],
  ['reads without contigs can be fed', '@HD\tVN:1.6\n', { feed: 'bam' }, /^\w+\.bam/],
  ['variants have an index', VCF_HEADER, {}, /^\w+\.vcf\.gz \w+\.vcf\.gz\.(?:tbi|csi)\n$/],
  ['variants that are cut by records stay plain', VCF_HEADER, { chunkRecords: 5 }, /^\w+\.vcf\n$/],
]) {
  test.serial(`in the chunk of the header alone, ${title}`, async (t) => {
    const shell = 'cd "$(dirname {input})" && echo *';
    t.regex((await pipe(stream(text), { shell, expect: 'lines', ...options })).text, files);
  });
}
