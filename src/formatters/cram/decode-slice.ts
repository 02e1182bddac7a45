import { ownCopy, SMALL_BUFFER_SIZE } from '../../io/small-buffers.js';
import { Alignment, type AlignmentHeader } from '../../model/alignment/alignment.js';
import { finishAlignment } from '../../model/alignment/build.js';
import { Flag } from '../../model/alignment/flags.js';
import { BASE_CODES, int32At, MAX_NAME_LENGTH, MISSING_QUALITY } from '../../model/alignment/layout.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { locate } from '../../model/errors.js';
import { checkLimit } from '../../model/limits.js';
import { encodeText } from '../../model/text.js';
import { MAX_CONTAINER_BYTES } from './containers.js';
import { corrupt } from './cursor.js';
import { Mates } from './mates.js';
import type { ReferenceBases, ReferenceWindow } from './reference-bases.js';
import { RestoredRead } from './restore-read.js';
import { Series } from './series.js';
import type { Slice } from './slices.js';
import { StoredRead } from './stored-read.js';

/** Turns slices into BAM records. */
export class SliceDecoder {
  private readonly readGroupTags: readonly Buffer[];
  private readonly scratch = new ByteWriter();

  /** A read whose name was dropped is called after the file, as htslib calls it. Without `reference`, bases are `=`. */
  constructor(
    private readonly header: AlignmentHeader,
    private readonly namePrefix: string,
    private readonly reference: ReferenceBases | undefined,
  ) {
    this.readGroupTags = header.entries('RG').map(({ ID }) => encodeText(`RGZ${ID}\0`));
  }

  /** Take all its batches before the next slice is decoded. */
  async decode(slice: Slice): Promise<Iterable<Alignment[]>> {
    const series = new Series(slice.scheme, await slice.readBlocks());
    const read = new StoredRead(slice, series, this.header.dictionary.size);
    const restored = new RestoredRead(read, slice.scheme.substitutionMatrix);
    const reference = this.reference?.forSlice(slice, series.content(slice.referenceBlock));
    const mates = new Mates();
    const output = this.scratch;
    output.clear();
    let number = 0;
    try {
      for (; number < slice.recordCount; number++) {
        read.next();
        if (read.name.length === 0)
          read.name.text(`${this.namePrefix}:${slice.recordsBefore + mates.firstOf(number) + 1}`);
        const isMapped = (read.flags & Flag.unmapped) === 0;
        let window: ReferenceWindow | undefined;
        if (isMapped && read.hasBases && read.contig >= 0 && read.start >= 0 && reference !== undefined) {
          window = reference.find(read) ?? (await reference.load(read));
        }
        if (isMapped) restored.restore(window);
        const offset = output.length;
        this.write(read, isMapped ? restored : undefined, window !== undefined);
        mates.add(number, read, offset, output.view);
      }
      mates.finish();
    } catch (error) {
      throw locate(error, { place: `record ${slice.recordsBefore + number + 1}` });
    }
    return this.toBatches(output.written());
  }

  private write(read: StoredRead, restored: RestoredRead | undefined, hasReference: boolean): void {
    const output = this.scratch;
    const offset = output.length;
    const length = read.hasBases ? read.length : 0;
    const cigarSize = restored?.cigar.length ?? 0;
    checkLimit("the size of the slice's records", offset + 2 * length + cigarSize, MAX_CONTAINER_BYTES);
    writeFixedFields(read, length, output);
    if (restored !== undefined) output.copy(restored.cigar.bytes, 0, cigarSize);
    writeBases(read, length, output);
    output.copy(read.tags.output.bytes, 0, read.tags.output.length);
    if (hasReference) restored?.mismatches.write(read.tags.settled, output);
    if (read.readGroup !== -1) {
      const tag = this.readGroupTags[read.readGroup];
      if (tag === undefined) throw corrupt('a read has a read group that the header lacks');
      output.copy(tag);
    }
    finishAlignment(output, offset, cigarSize / 4);
  }

  private *toBatches(whole: Buffer): Generator<Alignment[]> {
    for (let first = 0; first < whole.length; ) {
      let limit = first;
      while (limit < whole.length && limit - first < SMALL_BUFFER_SIZE) limit += 4 + int32At(whole, limit);
      yield this.viewRecords(ownCopy(whole.subarray(first, limit)));
      first = limit;
    }
  }

  private viewRecords(bytes: Buffer): Alignment[] {
    const records: Alignment[] = [];
    for (let start = 0; start < bytes.length; ) {
      const end = start + 4 + int32At(bytes, start);
      records.push(new Alignment(this.header, bytes, start, end));
      start = end;
    }
    return records;
  }
}

function writeFixedFields(read: StoredRead, length: number, output: ByteWriter): void {
  const { name } = read;
  if (name.bytes[name.length - 1] === 0) name.length--;
  if (name.length > MAX_NAME_LENGTH) throw corrupt(`QNAME is over ${MAX_NAME_LENGTH} characters long`);
  output.int32(0);
  output.int32(read.contig);
  output.int32(read.start);
  output.byte(name.length + 1);
  output.byte(read.mappingQuality);
  output.int32(0);
  output.uint16(read.flags);
  output.int32(length);
  output.int32(read.mateContig);
  output.int32(read.mateStart);
  output.int32(read.templateLength);
  output.copy(name.bytes, 0, name.length);
  output.byte(0);
}

function writeBases({ bases, qualities }: StoredRead, length: number, output: ByteWriter): void {
  output.reserve(2 * length);
  const letters = bases.bytes;
  const { bytes } = output;
  let at = output.length;
  for (let index = 1; index < length; index += 2) {
    bytes[at++] = (BASE_CODES[letters[index - 1]] << 4) | BASE_CODES[letters[index]];
  }
  if (length % 2 === 1) bytes[at++] = BASE_CODES[letters[length - 1]] << 4;
  output.length = at;
  if (qualities.length > 0) {
    output.copy(qualities.bytes, 0, length);
  } else {
    output.length += length;
    bytes.fill(MISSING_QUALITY, at, output.length);
  }
}
