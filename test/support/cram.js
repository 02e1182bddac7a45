import { samtools } from './alignments.js';
import { generateReference, generateSam, toFasta } from './generate.js';
import { scratch } from './scratch.js';

/** A folder with `ref.fa` and `in.sam`. `encode` has samtools write a CRAM file there, with its format options. */
export function cramFolder(
  t,
  { pairs = 600, reference = generateReference(5), sam = generateSam({ reference, pairs }) } = {},
) {
  const path = scratch(t, { 'ref.fa': toFasta(reference), 'in.sam': Buffer.from(sam, 'latin1') });
  return {
    path,
    reference: path('ref.fa'),
    async encode(name, options = 'seqs_per_slice=100') {
      await samtools(
        'view',
        '--no-PG',
        '-T',
        path('ref.fa'),
        '-O',
        `cram,${options}`,
        '-o',
        path(name),
        path('in.sam'),
      );
      return path(name);
    },
    decode: (file, ...regions) => samtools('view', '-h', '--no-PG', '-T', path('ref.fa'), file, ...regions),
  };
}
