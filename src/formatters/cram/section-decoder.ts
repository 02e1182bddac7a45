import { type Alignment, AlignmentHeader } from '../../model/alignment/alignment.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { AlignmentPool } from '../bam/alignment-pool.js';
import type { SectionDecoder } from '../format.js';
import type { Container } from './containers.js';
import { type DecodeSettings, SliceDecoder } from './decode-slice.js';
import { loadCodecs } from './gmod-cram.js';
import { findWithin, fitsSum, needsFasta, type Span } from './reference-window.js';
import { listSlices } from './slices.js';

export interface ContainerSetup {
  readonly headerLines: readonly string[];
  readonly settings: DecodeSettings;
}

/** Its bytes are the container's, and then the bases of `reference`. */
export interface PackedContainer {
  readonly container: Omit<Container, 'bytes'>;
  /** The offsets of the slices that are wanted. Absent for all. */
  readonly wanted?: readonly number[];
  readonly reference?: Span;
}

/** Decodes containers on any thread, with no file to read. */
export async function createSectionDecoder(setup: unknown): Promise<SectionDecoder<Alignment>> {
  const { headerLines, settings } = setup as ContainerSetup;
  await loadCodecs();
  const header = new AlignmentHeader(headerLines);
  const output = new ByteWriter(Buffer.allocUnsafeSlow(64 * 1024));
  const pool = new AlignmentPool(header, { allocate: Buffer.allocUnsafe }, []);

  function decode(bytes: Buffer, description: unknown): Alignment[] | undefined {
    const { container, wanted, reference } = description as PackedContainer;
    const size = container.headerSize + container.bodySize;
    const bases = bytes.subarray(size);
    const find = reference && findWithin(reference, bases);
    let count = 0;
    output.clear();
    for (const slice of listSlices({ ...container, bytes: bytes.subarray(0, size) })) {
      if (wanted?.includes(slice.offset) === false) continue;
      if (reference && needsFasta(slice) && !fitsSum(slice, bases.subarray(slice.start - 1 - reference.start)))
        return undefined;
      if (new SliceDecoder(slice, slice.listBlocks(), settings, output).run(find) !== undefined) return undefined;
      count += slice.recordCount;
    }
    pool.begin(0);
    pool.add(output.bytes, 0, findEnds(output.view, count), count);
    return pool.end();
  }

  return { header, decode };
}

function findEnds(view: DataView, count: number): Int32Array {
  const ends = new Int32Array(count);
  for (let index = 0, end = 0; index < count; index++) {
    end += 4 + view.getInt32(end, true);
    ends[index] = end;
  }
  return ends;
}
