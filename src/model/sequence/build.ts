import { ByteWriter } from '../byte-writer.js';
import { DataError, quote } from '../errors.js';
import { encodeText } from '../text.js';
import type { SequenceHeader } from './header.js';
import { Sequence } from './sequence.js';

/** What the text of a record does not say. */
export interface SequenceMarks {
  /** Which read of a pair it is. */
  readonly mate?: 1 | 2;
  /** The bases on each line of FASTA. Absent for all on one line. */
  readonly lineWidth?: number;
  /** For a part of a long sequence: how many of its bases came before. */
  readonly partStart?: number;
  /** Whether the next record is the next part of the same sequence. */
  readonly isContinued?: boolean;
}

export interface SequenceFields extends SequenceMarks {
  readonly name: string;
  /** What follows the name and one space. If a tab follows the name, this begins with it. */
  readonly description?: string;
  readonly sequence: string;
  /** Phred values, one for each base. */
  readonly qualities?: Uint8Array;
}

export const QUALITY_BASE = 33;
export const HIGHEST_QUALITY = 93;
const SLAB_SIZE = 256 * 1024;
const FIXED_BYTES = 64;

/** Builds records side by side, in memory that is left to them when it is full. */
export class SequenceBuilder {
  private slab = new ByteWriter(0);

  constructor(
    private readonly header: SequenceHeader,
    private readonly slabSize: number = SLAB_SIZE,
  ) {}

  /** From text that has been checked. `qualities` are letters, as in FASTQ. */
  build(title: Uint8Array, bases: Uint8Array, qualities: Uint8Array | undefined, marks?: SequenceMarks): Sequence {
    const slab = this.slabFor(title.length + bases.length + (qualities?.length ?? 0));
    const offset = slab.length;
    slab.text(qualities === undefined ? '>' : '@');
    slab.copy(title);
    const titleEnd = slab.length;
    slab.byte(10);
    slab.copy(bases);
    const basesEnd = slab.length;
    if (qualities !== undefined) {
      slab.text('\n+\n');
      slab.copy(qualities);
    }
    const { mate = 0, lineWidth = 0, partStart = 0, isContinued = false } = marks ?? {};
    if (mate || lineWidth || partStart || isContinued) slab.text(`\n${mate}${+isContinued}${lineWidth} ${partStart}`);
    const qualityOffset = qualities === undefined ? -1 : basesEnd + 3;
    return new Sequence(this.header, slab.bytes, offset, slab.length, titleEnd, basesEnd, qualityOffset);
  }

  /** A record with only some of its bases. */
  slice(record: Sequence, start: number, end: number): Sequence {
    const { bytes, titleEnd, qualityOffset } = record;
    const slab = this.slabFor(record.limit - record.offset);
    const offset = slab.length;
    slab.copy(bytes, record.offset, titleEnd + 1);
    slab.copy(bytes, titleEnd + 1 + start, titleEnd + 1 + end);
    const basesEnd = slab.length;
    if (qualityOffset >= 0) {
      slab.text('\n+\n');
      slab.copy(bytes, qualityOffset + start, qualityOffset + end);
    }
    slab.copy(bytes, record.textEnd, record.limit);
    const newTitleEnd = offset + titleEnd - record.offset;
    return new Sequence(
      this.header,
      slab.bytes,
      offset,
      slab.length,
      newTitleEnd,
      basesEnd,
      qualityOffset < 0 ? -1 : basesEnd + 3,
    );
  }

  private slabFor(size: number): ByteWriter {
    const room = FIXED_BYTES + size;
    if (this.slab.length + room > this.slab.bytes.length) this.slab = new ByteWriter(Math.max(this.slabSize, room));
    return this.slab;
  }
}

/** Reads the line of marks that `build` writes. */
export function parseMarks(bytes: Buffer, start: number, end: number): SequenceMarks {
  const [lineWidth, partStart] = bytes
    .toString('latin1', start + 2, end)
    .split(' ')
    .map(Number);
  return {
    mate: ((bytes[start] - 48) as 0 | 1 | 2) || undefined,
    lineWidth: lineWidth || undefined,
    partStart: partStart || undefined,
    isContinued: bytes[start + 1] === 49 || undefined,
  };
}

export function buildSequence(header: SequenceHeader, fields: SequenceFields): Sequence {
  const { name, description, sequence, qualities } = fields;
  if (/[ \t\n]/.test(name)) throw new DataError(`the name ${quote(name)} has white space in it`);
  if (description?.includes('\n')) throw new DataError(`the description of ${quote(name)} has a line end in it`);
  const odd = /[^!-=?-~]/.exec(sequence);
  if (odd !== null) throw new DataError(`${quote(odd[0])} in the sequence of ${quote(name)} is not a base`);
  if (qualities !== undefined && qualities.length !== sequence.length) {
    throw new DataError(`${quote(name)} has ${qualities.length} qualities for ${sequence.length} bases`);
  }
  if (qualities?.some((quality) => !(quality >= 0 && quality <= HIGHEST_QUALITY))) {
    throw new DataError(`${quote(name)} has a quality outside 0 to ${HIGHEST_QUALITY}`);
  }
  checkMarks(fields);
  const title = description === undefined ? name : `${name}${description.startsWith('\t') ? '' : ' '}${description}`;
  const letters = qualities && Uint8Array.from(qualities).map((quality) => quality + QUALITY_BASE);
  return new SequenceBuilder(header, 0).build(encodeText(title), Buffer.from(sequence, 'latin1'), letters, fields);
}

function checkMarks({ mate, lineWidth = 0, partStart = 0, isContinued = false }: SequenceMarks): void {
  if (mate !== undefined && mate !== 1 && mate !== 2) throw new DataError(`mate is ${mate}, not 1 or 2`);
  if (typeof isContinued !== 'boolean') throw new DataError(`isContinued is ${isContinued}, not true or false`);
  for (const [what, value] of Object.entries({ lineWidth, partStart })) {
    if (!Number.isSafeInteger(value) || value < 0) throw new DataError(`${what} is ${value}, not a whole number`);
  }
}
