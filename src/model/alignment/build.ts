import type { ByteWriter } from '../byte-writer.js';
import type { SequenceDictionary } from '../dictionary.js';
import { DataError, quote } from '../errors.js';
import {
  CIGAR_OPERATORS,
  type CigarOperation,
  CONSUMES_READ,
  CONSUMES_REFERENCE,
  MAX_OPERATION_LENGTH,
  parseCigar,
  SKIP,
  SOFT_CLIP,
  sumOperations,
} from './cigar.js';
import { Flag } from './flags.js';
import * as layout from './layout.js';
import { type Tag, writeTag } from './tags.js';

export interface AlignmentFields {
  readonly name: string;
  readonly flags: number;
  readonly contig?: string;
  readonly start?: number;
  readonly mappingQuality?: number;
  readonly cigar?: readonly CigarOperation[] | string;
  readonly mateContig?: string;
  readonly mateStart?: number;
  readonly templateLength?: number;
  readonly sequence?: string;
  /** Phred values, one for each base. */
  readonly qualities?: Uint8Array;
  readonly tags?: readonly Tag[];
}

const MAX_INT32 = 2 ** 31 - 1;

/** Appends one BAM record. */
export function buildAlignment(output: ByteWriter, dictionary: SequenceDictionary, fields: AlignmentFields): void {
  const { sequence = '', qualities } = fields;
  const cigar = typeof fields.cigar === 'string' ? parseCigar(fields.cigar) : (fields.cigar ?? []);
  const start = output.length;
  output.int32(0);
  output.int32(contigNumber(dictionary, fields.contig));
  output.int32(inRange('start', fields.start ?? -1, -1, MAX_INT32));
  output.byte(0);
  output.byte(inRange('mapping quality', fields.mappingQuality ?? 0, 0, 255));
  output.int32(0);
  output.uint16(inRange('flags', fields.flags, 0, 0xffff));
  output.int32(sequence.length);
  output.int32(contigNumber(dictionary, fields.mateContig));
  output.int32(inRange('mate start', fields.mateStart ?? -1, -1, MAX_INT32));
  output.int32(inRange('template length', fields.templateLength ?? 0, -MAX_INT32 - 1, MAX_INT32));
  output.text(fields.name || '*');
  const nameLength = inRange('name length', output.length - start - layout.NAME_AT, 1, layout.MAX_NAME_LENGTH);
  output.bytes[start + layout.NAME_SIZE_AT] = nameLength + 1;
  output.byte(0);
  for (const { operator, length } of cigar) {
    const code = CIGAR_OPERATORS.indexOf(operator);
    if (code < 0) throw new DataError(`${quote(String(operator))} is not a CIGAR operator`);
    output.int32((inRange('CIGAR length', length, 0, MAX_OPERATION_LENGTH) << 4) | code);
  }
  for (let index = 0; index < sequence.length; index += 2) {
    const second = index + 1 < sequence.length ? layout.BASE_CODES[sequence.charCodeAt(index + 1)] : 0;
    output.byte((layout.BASE_CODES[sequence.charCodeAt(index)] << 4) | second);
  }
  if (qualities !== undefined && qualities.length !== sequence.length) {
    throw new DataError(`QUAL has ${qualities.length} values but SEQ has ${sequence.length} bases`);
  }
  output.copy(qualities ?? new Uint8Array(sequence.length).fill(layout.MISSING_QUALITY));
  for (const tag of fields.tags ?? []) writeTag(output, tag);
  finishAlignment(output, start, cigar.length);
}

/** Completes the record that begins at `start` and was written last: its size, its bin and its CIGAR's count. */
export function finishAlignment(output: ByteWriter, start: number, cigarCount: number): void {
  const { bytes, view } = output;
  const cigarAt = start + layout.NAME_AT + bytes[start + layout.NAME_SIZE_AT];
  const sequenceLength = view.getInt32(start + layout.SEQUENCE_LENGTH_AT, true);
  const position = view.getInt32(start + layout.POSITION_AT, true);
  const isMapped = (bytes[start + layout.FLAGS_AT] & Flag.unmapped) === 0;
  if (isMapped) checkCigarLength(bytes, cigarAt, cigarCount, sequenceLength);
  const span = sumOperations(bytes, cigarAt, cigarCount, CONSUMES_REFERENCE);
  view.setUint16(start + layout.BIN_AT, layout.recordBin(position, position + ((isMapped && span) || 1)), true);
  const isLong = cigarCount > layout.MAX_INLINE_CIGAR_COUNT;
  view.setUint16(start + layout.CIGAR_COUNT_AT, isLong ? 2 : cigarCount, true);
  if (isLong) {
    const cigar = Buffer.from(bytes.subarray(cigarAt, cigarAt + cigarCount * 4));
    view.setInt32(cigarAt, (sequenceLength << 4) | SOFT_CLIP, true);
    view.setInt32(cigarAt + 4, (inRange('reference span', span, 0, MAX_OPERATION_LENGTH) << 4) | SKIP, true);
    bytes.copyWithin(cigarAt + 8, cigarAt + cigar.length, output.length);
    output.length -= cigar.length - 8;
    output.text('CGBI');
    output.int32(cigarCount);
    output.copy(cigar);
  }
  output.view.setInt32(start, output.length - start - 4, true);
}

export function checkCigarLength(bytes: Uint8Array, cigarAt: number, count: number, sequenceLength: number): void {
  if (count === 0 || sequenceLength === 0) return;
  const covered = sumOperations(bytes, cigarAt, count, CONSUMES_READ);
  if (covered !== sequenceLength) throw new DataError(`CIGAR covers ${covered} bases but SEQ has ${sequenceLength}`);
}

function contigNumber(dictionary: SequenceDictionary, name: string | undefined): number {
  if (name === undefined) return -1;
  const number = dictionary.numberOf(name);
  if (number === undefined) throw new DataError(`contig ${quote(name)} is not in the header`);
  return number;
}

function inRange(what: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new DataError(`${what} is ${value}, not a whole number from ${least} to ${most}`);
}
