import { Cursor } from '../../dist/formatters/cram/cursor.js';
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

/** The bounds of each slice header and data block that has content. */
export function findSliceBlocks(bytes) {
  const blocks = [];
  for (const cursor = new Cursor(bytes, 26); cursor.bytePosition < bytes.length; ) {
    const size = cursor.uint32();
    for (const kind of 'itf8 itf8 itf8 itf8 ltf8 ltf8 itf8 itf8Array uint32'.split(' ')) cursor[kind]();
    for (const end = cursor.bytePosition + size; cursor.bytePosition < end; cursor.uint32()) {
      const start = cursor.skip(2);
      const [, storedSize] = [cursor.itf8(), cursor.itf8(), cursor.itf8()];
      const content = cursor.skip(storedSize);
      if (bytes[start + 1] >= 2 && storedSize > 0) blocks.push({ start, content, end: cursor.bytePosition });
    }
  }
  return blocks;
}
