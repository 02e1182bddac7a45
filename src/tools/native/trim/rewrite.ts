import type { Alignment } from '../../../model/alignment/alignment.js';
import { finishAlignment } from '../../../model/alignment/build.js';
import { CIGAR_OPERATORS, type CigarOperation } from '../../../model/alignment/cigar.js';
import * as layout from '../../../model/alignment/layout.js';
import { readTag, skipTag, smallestIntegerType, type Tag, writeTag } from '../../../model/alignment/tags.js';
import type { ByteWriter } from '../../../model/byte-writer.js';
import type { Cut } from './cut.js';
import { affectedName, type TagValues } from './tags.js';

/** The fields that trimming may change. A missing position is -1. */
export interface Trimmed {
  flags: number;
  start: number;
  mappingQuality: number;
  cigar: readonly CigarOperation[];
  mateStart: number;
  templateLength: number;
  readonly tags: TagValues;
}

/** Appends the trimmed BAM record, copying all that stays as it is. */
export function rewrite(read: Alignment, cut: Cut, trimmed: Trimmed, output: ByteWriter): void {
  const { bytes, sequenceOffset, qualityOffset, sequenceLength } = read;
  const length = Math.max(0, sequenceLength - cut.left - cut.right);
  const offset = output.length;
  output.copy(bytes, read.offset, read.nameLimit);
  const { view } = output;
  view.setInt32(offset + layout.POSITION_AT, trimmed.start, true);
  view.setUint8(offset + layout.MAPPING_QUALITY_AT, trimmed.mappingQuality);
  view.setUint16(offset + layout.FLAGS_AT, trimmed.flags, true);
  view.setInt32(offset + layout.SEQUENCE_LENGTH_AT, length, true);
  view.setInt32(offset + layout.MATE_POSITION_AT, trimmed.mateStart, true);
  view.setInt32(offset + layout.TEMPLATE_LENGTH_AT, trimmed.templateLength, true);
  for (const operation of trimmed.cigar)
    output.int32((operation.length << 4) | CIGAR_OPERATORS.indexOf(operation.operator));
  if (length > 0) {
    copyBases(bytes, sequenceOffset + (cut.left >> 1), (cut.left & 1) << 2, length, output);
    output.copy(bytes, qualityOffset + cut.left, qualityOffset + cut.left + length);
  }
  copyTags(read, trimmed.tags, output);
  finishAlignment(output, offset, trimmed.cigar.length);
}

function copyBases(bytes: Buffer, start: number, shift: number, length: number, output: ByteWriter): void {
  const size = (length + 1) >> 1;
  output.reserve(size);
  const { bytes: target, length: at } = output;
  for (let index = 0; index < size; index++)
    target[at + index] = ((bytes[start + index] << 8) | bytes[start + index + 1]) >> (8 - shift);
  if (length & 1) target[at + size - 1] &= 0xf0;
  output.length += size;
}

function copyTags(read: Alignment, values: TagValues, output: ByteWriter): void {
  const { bytes, limit, longCigarTag } = read;
  for (let at = read.tagsOffset, end = at; at < limit; at = end) {
    end = skipTag(bytes, at, limit);
    const name = affectedName(bytes, at);
    if (name === undefined) {
      if (at !== longCigarTag) output.copy(bytes, at, end);
      continue;
    }
    const value = values.get(name);
    if (value === undefined) continue;
    if (typeof value === 'string') writeTag(output, { name, type: 'Z', value });
    else if (typeof value === 'number') writeTag(output, { name, type: smallestIntegerType(value), value });
    else writeTag(output, { ...readTag(bytes, at, limit), value } as Tag);
  }
}
