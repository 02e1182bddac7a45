import { finishAlignment } from '../../model/alignment/build.js';
import { Flag } from '../../model/alignment/flags.js';
import * as layout from '../../model/alignment/layout.js';
import type { ByteWriter } from '../../model/byte-writer.js';
import { locate } from '../../model/errors.js';
import { checkLimit } from '../../model/limits.js';
import type { Block } from './blocks.js';
import { MAX_CONTAINER_BYTES } from './containers.js';
import { corrupt } from './cursor.js';
import { Mates } from './mates.js';
import { fitNeeds, type Needs } from './needs.js';
import { type FindWindow, findInOwnReference, hasOwnReference, type Span } from './reference-window.js';
import { RestoredRead } from './restore-read.js';
import { Series } from './series.js';
import type { Slice } from './slices.js';
import { StoredRead } from './stored-read.js';

/** What is the same for all slices of a file, as plain data. */
export interface DecodeSettings {
  readonly contigCount: number;
  /** Each as BAM has it. */
  readonly readGroupTags: readonly Uint8Array[];
  /** A read whose name was dropped is called after the file, as htslib calls it. */
  readonly namePrefix: string;
  readonly needs: Needs;
  /** Without it, bases are `=`. */
  readonly usesReference: boolean;
}

const { BASE_CODES } = layout;

/** Writes the reads of one slice as BAM records. */
export class SliceDecoder {
  private readonly needs: Needs;
  private readonly read: StoredRead;
  private readonly restored: RestoredRead | undefined;
  private readonly mates: Mates;
  private readonly ownReference: FindWindow | undefined;
  private readonly usesReference: boolean;
  private number = 0;
  private isReadInHand = false;

  constructor(
    private readonly slice: Slice,
    blocks: readonly Block[],
    private readonly settings: DecodeSettings,
    private readonly output: ByteWriter,
  ) {
    const { scheme } = slice;
    const series = new Series(scheme, blocks);
    this.needs = fitNeeds(settings.needs, scheme);
    this.read = new StoredRead(slice, series, settings.contigCount, this.needs);
    this.restored = this.read.features && new RestoredRead(this.read, this.read.features, scheme.substitutionMatrix);
    this.mates = new Mates(slice.recordCount);
    const isOwn = settings.usesReference && hasOwnReference(slice);
    this.ownReference = isOwn ? findInOwnReference(slice, series.content(slice.referenceBlock)) : undefined;
    this.usesReference = isOwn || (settings.usesReference && scheme.referenceRequired);
  }

  /** Goes on to the slice's end, or stops at a read whose bases `find` lacks, and returns its span. */
  run(find: FindWindow | undefined): Span | undefined {
    try {
      const lacking = this.decodeReads(this.ownReference ?? find);
      if (lacking === undefined) this.mates.finish();
      return lacking;
    } catch (error) {
      throw this.locate(error);
    }
  }

  /** Names the read in hand in an error. */
  locate(error: unknown): unknown {
    return locate(error, { place: `record ${this.slice.recordsBefore + this.number + 1}` });
  }

  private decodeReads(find: FindWindow | undefined): Span | undefined {
    const { read, mates, output, slice } = this;
    for (; this.number < slice.recordCount; this.number++) {
      if (!this.isReadInHand) read.next();
      const restored = read.flags & Flag.unmapped ? undefined : this.restored;
      const needsWindow =
        this.usesReference && restored !== undefined && read.hasBases && read.contig >= 0 && read.start >= 0;
      const window = needsWindow ? find?.(read) : undefined;
      this.isReadInHand = needsWindow && window === undefined;
      if (this.isReadInHand) return read;
      if (this.needs.name && read.name.length === 0) this.makeName();
      restored?.restore(window);
      const offset = output.length;
      writeFixedFields(read, output);
      if (this.needs.alignment) this.writeAlignment(offset, restored, needsWindow);
      mates.add(this.number, read, offset, output.view);
    }
    return undefined;
  }

  private makeName(): void {
    const first = this.slice.recordsBefore + this.mates.firstOf(this.number);
    this.read.name.text(`${this.settings.namePrefix}:${first + 1}`);
  }

  private writeAlignment(offset: number, restored: RestoredRead | undefined, hasReference: boolean): void {
    const { read, output } = this;
    const { tags } = read;
    const length = read.hasBases ? read.length : 0;
    const cigarSize = restored?.cigar.length ?? 0;
    checkLimit("the size of the slice's records", offset + 2 * length + cigarSize, MAX_CONTAINER_BYTES);
    if (restored !== undefined) output.copyFrom(restored.cigar.view, 0, cigarSize);
    writeBases(read, length, output);
    if (tags !== undefined) {
      output.copyFrom(tags.output.view, 0, tags.output.length);
      if (hasReference) restored?.mismatches.write(tags.settled, output);
    }
    if (read.readGroup !== -1) {
      const tag = this.settings.readGroupTags[read.readGroup];
      if (tag === undefined) throw corrupt('a read has a read group that the header lacks');
      output.copy(tag);
    }
    finishAlignment(output, offset, cigarSize / 4);
  }
}

/** With the name, these are a whole record if the read has no bases. */
function writeFixedFields(read: StoredRead, output: ByteWriter): void {
  const { name } = read;
  if (name.length > 0 && name.bytes[name.length - 1] === 0) name.length--;
  if (name.length > layout.MAX_NAME_LENGTH) throw corrupt(`QNAME is over ${layout.MAX_NAME_LENGTH} characters long`);
  output.reserve(layout.NAME_AT);
  const { view, length: at } = output;
  view.setInt32(at, layout.NAME_AT - 4 + name.length + 1, true);
  view.setInt32(at + layout.CONTIG_AT, read.contig, true);
  view.setInt32(at + layout.POSITION_AT, read.start, true);
  view.setUint8(at + layout.NAME_SIZE_AT, name.length + 1);
  view.setUint8(at + layout.MAPPING_QUALITY_AT, read.mappingQuality);
  view.setInt32(at + layout.BIN_AT, 0, true);
  view.setUint16(at + layout.FLAGS_AT, read.flags, true);
  view.setInt32(at + layout.SEQUENCE_LENGTH_AT, read.hasBases ? read.length : 0, true);
  view.setInt32(at + layout.MATE_CONTIG_AT, read.mateContig, true);
  view.setInt32(at + layout.MATE_POSITION_AT, read.mateStart, true);
  view.setInt32(at + layout.TEMPLATE_LENGTH_AT, read.templateLength, true);
  output.length += layout.NAME_AT;
  if (name.length > 0) output.copyFrom(name.view, 0, name.length);
  output.byte(0);
}

/** By two letters as a little-endian number, their byte in BAM. */
const PAIR_CODES = new Uint8Array(256 * 256);
for (let pair = 0; pair < PAIR_CODES.length; pair++)
  PAIR_CODES[pair] = (BASE_CODES[pair & 0xff] << 4) | BASE_CODES[pair >> 8];

function writeBases({ bases, qualities }: StoredRead, length: number, output: ByteWriter): void {
  output.reserve(2 * length);
  const letters = bases.view;
  const { bytes, view } = output;
  const codes = PAIR_CODES;
  let at = output.length;
  let index = 0;
  for (; index + 4 <= length; index += 4, at += 2) {
    const four = letters.getInt32(index, true);
    view.setUint16(at, codes[four & 0xffff] | (codes[four >>> 16] << 8), true);
  }
  for (; index + 2 <= length; index += 2) bytes[at++] = codes[letters.getUint16(index, true)];
  if (index < length) bytes[at++] = BASE_CODES[letters.getUint8(index)] << 4;
  output.length = at;
  if (qualities.length > 0) {
    output.copyFrom(qualities.view, 0, length);
  } else {
    output.length += length;
    bytes.fill(layout.MISSING_QUALITY, at, output.length);
  }
}
