import { ownCopy, SMALL_BUFFER_SIZE } from '../../io/small-buffers.js';
import { Alignment, type AlignmentHeader } from '../../model/alignment/alignment.js';
import { int32At } from '../../model/alignment/layout.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { locate } from '../../model/errors.js';
import type { Section, Sections, StreamContext } from '../format.js';
import { createStrictCheck } from '../sam/strict-record.js';
import type { Container } from './containers.js';
import { type DecodeSettings, SliceDecoder } from './decode-slice.js';
import type { ExtentFilter } from './query.js';
import { ReferenceBases } from './reference-bases.js';
import { needsFasta, type Span } from './reference-window.js';
import type { ContainerSetup, PackedContainer } from './section-decoder.js';
import { listSlices, type Slice } from './slices.js';

/** The most bases of reference that go to a thread with a container. Sparser reads are decoded in order, with a small window. */
const LONGEST_PACKED_REFERENCE = 8 * 1024 * 1024;
/** A thread holds all records of its container at once, where decoding in order holds one slice's. */
const MOST_PACKED_RECORDS = 200_000;

/** The containers of a file, each to be packed for a thread or decoded on this one. */
export class ContainerSections implements Sections<Alignment> {
  readonly setup: ContainerSetup;
  private readonly reference: ReferenceBases;
  private readonly check: ((record: Alignment) => void) | undefined;
  private readonly scratch = new ByteWriter();

  constructor(
    private readonly containers: AsyncIterable<Container>,
    private readonly isWanted: ExtentFilter | undefined,
    private readonly header: AlignmentHeader,
    private readonly settings: DecodeSettings,
    context: StreamContext,
  ) {
    this.setup = { headerLines: header.lines, settings };
    this.reference = new ReferenceBases(header, context);
    this.check = context.checking === 'strict' ? createStrictCheck(header) : undefined;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Section<Alignment>> {
    for await (const container of this.containers) {
      if (container.recordCount > 0 && this.isWanted?.(container) === false) continue;
      yield {
        // Decoding meets the same fault, in its turn and with its place.
        pack: (output) => this.pack(container, output).catch(() => undefined),
        decode: () => this.decode(container),
      };
    }
  }

  close(): void {
    this.reference.close();
  }

  private wantedSlices(container: Container): Slice[] {
    return listSlices(container).filter((slice) => this.isWanted?.(slice) ?? true);
  }

  private async pack(whole: Container, output: ByteWriter): Promise<PackedContainer | undefined> {
    const { bytes, ...container } = whole;
    const { usesReference } = this.settings;
    if (container.recordCount > MOST_PACKED_RECORDS) return undefined;
    output.copy(bytes);
    if (!usesReference && this.isWanted === undefined) return { container };
    const slices = this.wantedSlices(whole);
    const wanted = slices.map(({ offset }) => offset);
    const mapped = usesReference ? slices.filter((slice) => needsFasta(slice) && slice.contig !== -1) : [];
    if (mapped.length === 0) return { container, wanted };
    const reference = spanOf(mapped);
    if (reference === undefined || reference.end - reference.start > LONGEST_PACKED_REFERENCE) return undefined;
    output.copy(await this.reference.fetch(reference, mapped));
    return { container, wanted, reference };
  }

  private async *decode(container: Container): AsyncGenerator<Alignment[]> {
    try {
      for (const slice of this.wantedSlices(container)) {
        let { recordsBefore } = slice;
        for (const records of toBatches(this.header, await this.decodeSlice(slice))) {
          if (this.check !== undefined) checkRecords(records, recordsBefore, this.check);
          recordsBefore += records.length;
          yield records;
        }
      }
    } catch (error) {
      throw locate(error, { place: `byte ${container.position}` });
    }
  }

  private async decodeSlice(slice: Slice): Promise<Buffer> {
    this.scratch.clear();
    const decoder = new SliceDecoder(slice, await slice.readBlocks(), this.settings, this.scratch);
    const load = this.reference.forSlice(slice);
    for (let lacking = decoder.run(undefined); lacking !== undefined; ) {
      lacking = decoder.run(await load(lacking).catch((error) => Promise.reject(decoder.locate(error))));
    }
    return this.scratch.written();
  }
}

/** Undefined unless they all lie on one contig. */
function spanOf(slices: readonly Slice[]): Span | undefined {
  const { contig } = slices[0];
  let [start, end] = [Infinity, 0];
  for (const slice of slices) {
    if (slice.contig !== contig || slice.start < 1 || slice.span < 0) return undefined;
    start = Math.min(start, slice.start - 1);
    end = Math.max(end, slice.start - 1 + slice.span);
  }
  return contig < 0 ? undefined : { contig, start, end };
}

function* toBatches(header: AlignmentHeader, whole: Buffer): Generator<Alignment[]> {
  for (let first = 0; first < whole.length; ) {
    let limit = first;
    while (limit < whole.length && limit - first < SMALL_BUFFER_SIZE) limit += 4 + int32At(whole, limit);
    yield viewRecords(header, ownCopy(whole.subarray(first, limit)));
    first = limit;
  }
}

function viewRecords(header: AlignmentHeader, bytes: Buffer): Alignment[] {
  const records: Alignment[] = [];
  for (let start = 0; start < bytes.length; ) {
    const end = start + 4 + int32At(bytes, start);
    records.push(new Alignment(header, bytes, start, end));
    start = end;
  }
  return records;
}

function checkRecords(records: readonly Alignment[], before: number, check: (record: Alignment) => void): void {
  records.forEach((record, number) => {
    try {
      check(record);
    } catch (error) {
      throw locate(error, { place: `record ${before + number + 1}` });
    }
  });
}
