import { existsSync } from 'node:fs';
import { type Alignment, AlignmentHeader, type Batch, readAlignments, write } from 'lociflow';

// Where a BAM record holds the numbers of its contig and of its mate's.
const CONTIG_FIELDS = [4, 24];

/** Makes a larger BAM: the placed reads of `input`, again and again, each time on contigs of their own. */
export async function tileReads(input: string, output: string, copies: number): Promise<void> {
  if (existsSync(output)) return;
  const first = readAlignments(input);
  const { lines, dictionary } = await first.header();
  first.close();
  const contigLines = Array.from({ length: copies }, (_, copy) =>
    dictionary.contigs.map(({ name, length }) => `@SQ\tSN:${name}_${copy}\tLN:${length}`),
  );
  const header = new AlignmentHeader([
    '@HD\tVN:1.6\tSO:coordinate',
    ...contigLines.flat(),
    ...lines.filter((line) => line.startsWith('@RG')),
  ]);
  const move = (read: Alignment, shift: number): Alignment => {
    const { bytes } = read.detach();
    for (const at of CONTIG_FIELDS)
      if (bytes.readInt32LE(at) >= 0) bytes.writeInt32LE(bytes.readInt32LE(at) + shift, at);
    return header.view(bytes, 0, bytes.length);
  };
  async function* batches(): AsyncGenerator<Batch<Alignment>> {
    for (let copy = 0; copy < copies; copy++) {
      for await (const { records } of readAlignments(input)) {
        const placed = records.filter(({ contig }) => contig !== undefined);
        yield { header, records: placed.map((read) => move(read, copy * dictionary.size)) };
      }
    }
  }
  await write(output, { index: true })(batches());
}
