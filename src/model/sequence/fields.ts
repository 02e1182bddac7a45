import { ByteWriter } from '../byte-writer.js';
import { DataError, quote } from '../errors.js';
import { encodeText } from '../text.js';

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
/** The most that a record takes beside its title, bases and qualities. */
export const FIXED_BYTES = 64;

/** A record's bytes, from text that has been checked. `qualities` are letters, as in FASTQ. */
export function writeSequence(
  output: ByteWriter,
  title: Uint8Array,
  bases: Uint8Array,
  qualities: Uint8Array | undefined,
  marks?: SequenceMarks,
): void {
  output.text(qualities === undefined ? '>' : '@');
  output.copy(title);
  output.byte(10);
  output.copy(bases);
  if (qualities !== undefined) {
    output.text('\n+\n');
    output.copy(qualities);
  }
  const { mate = 0, lineWidth = 0, partStart = 0, isContinued = false } = marks ?? {};
  if (mate || lineWidth || partStart || isContinued) output.text(`\n${mate}${+isContinued}${lineWidth} ${partStart}`);
}

/** Reads the line of marks that `writeSequence` writes. */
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

/** Checks the fields, and gives the bytes of their record. */
export function encodeFields(fields: SequenceFields): Buffer {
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
  const title = encodeText(
    description === undefined ? name : `${name}${description.startsWith('\t') ? '' : ' '}${description}`,
  );
  const letters = qualities && Uint8Array.from(qualities).map((quality) => quality + QUALITY_BASE);
  const output = new ByteWriter(FIXED_BYTES + title.length + sequence.length + (letters?.length ?? 0));
  writeSequence(output, title, Buffer.from(sequence, 'latin1'), letters, fields);
  return output.written();
}

function checkMarks({ mate, lineWidth = 0, partStart = 0, isContinued = false }: SequenceMarks): void {
  if (mate !== undefined && mate !== 1 && mate !== 2) throw new DataError(`mate is ${mate}, not 1 or 2`);
  if (typeof isContinued !== 'boolean') throw new DataError(`isContinued is ${isContinued}, not true or false`);
  for (const [what, value] of Object.entries({ lineWidth, partStart })) {
    if (!Number.isSafeInteger(value) || value < 0) throw new DataError(`${what} is ${value}, not a whole number`);
  }
}
