// Compiled in a project of its own, against the installed package, and then run.
import { pipeline } from 'node:stream/promises';
import {
  bam,
  filter,
  normalize,
  pipeThrough,
  readAlignments,
  readVariants,
  records,
  type Variant,
  vcf,
  write,
} from 'lociflow';

await pipeline(
  readAlignments('sample.bam', { regions: ['chr2'], threads: 2 }),
  filter((read) => read.mappingQuality >= 20),
  pipeThrough({ command: ['node_modules/.bin/lociflow', 'call', '-T', 'ref.fa'], feed: bam, expect: vcf, flank: 1000 }),
  write('library.vcf.gz', { index: true }),
);

for await (const variant of records(readVariants('library.vcf.gz'))) console.log(variant.start.toFixed());

export async function mistakes(): Promise<void> {
  const highQuality = filter((variant: Variant) => (variant.quality ?? 0) > 30);
  // @ts-expect-error A variant stage does not fit an alignment source.
  await pipeline(readAlignments('sample.bam'), highQuality, write('never.bam'));
  // @ts-expect-error Nor does a built-in one.
  await pipeline(readAlignments('sample.bam'), normalize({ reference: 'ref.fa' }), write('never.bam'));
  await pipeline(
    readVariants('calls.vcf.gz'),
    // @ts-expect-error The record's type comes from the source.
    filter((variant) => variant.mappingQuality >= 20),
    write('never.vcf'),
  );
}
