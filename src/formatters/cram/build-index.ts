import { gzipSync } from 'node:zlib';
import type { ByteSource } from '../../io/byte-source.js';
import { locate } from '../../model/errors.js';
import { SortOrderCheck } from '../../model/sort-order.js';
import { emitWarning } from '../../model/warnings.js';
import { ContainerReader, type Extent, MANY_CONTIGS } from './containers.js';
import { readCramHeader } from './header.js';
import { Series } from './series.js';
import { readSlices, type Slice } from './slices.js';
import { StoredRead } from './stored-read.js';

const UNPLACED: Extent = { contig: -1, start: 0, span: 0 };

/** The bytes of the CRAI file for a sorted CRAM file. It needs neither the reference nor samtools. */
export async function buildCramIndex(source: ByteSource): Promise<Buffer> {
  const reader = new ContainerReader(source.reader());
  const lines: string[] = [];
  try {
    const header = await readCramHeader(reader);
    const { dictionary } = header;
    const order = new SortOrderCheck(header);
    for await (const container of reader.toEnd({ file: source.name, checking: 'default', warn: emitWarning })) {
      for (const slice of await readSlices(container)) {
        for (const extent of slice.contig === MANY_CONTIGS ? await measureContigs(slice, dictionary.size) : [slice]) {
          const { contig, start, span } = extent.contig < 0 ? UNPLACED : extent;
          order.check(dictionary.get(contig)?.name, start - 1);
          lines.push(`${[contig, start, span, container.position, slice.offset, slice.size].join('\t')}\n`);
        }
      }
    }
  } catch (error) {
    throw locate(error, { file: source.name });
  } finally {
    reader.close();
  }
  return gzipSync(lines.join(''));
}

/** One extent for each run of reads on a contig. */
async function measureContigs(slice: Slice, contigCount: number): Promise<Extent[]> {
  const read = new StoredRead(slice, new Series(slice.scheme, await slice.readBlocks()), contigCount);
  const runs: { contig: number; start: number; end: number }[] = [];
  for (let number = 0; number < slice.recordCount; number++) {
    read.next();
    const { contig, start, end } = read;
    const last = runs.at(-1);
    if (last?.contig === contig && start >= last.start) last.end = Math.max(last.end, end);
    else runs.push({ contig, start, end });
  }
  return runs.map(({ contig, start, end }) => ({ contig, start: start + 1, span: end - start }));
}
