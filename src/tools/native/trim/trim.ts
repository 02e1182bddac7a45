import type { Conversion } from '../../../formatters/format.js';
import { Alignment, type AlignmentHeader } from '../../../model/alignment/alignment.js';
import { ByteWriter } from '../../../model/byte-writer.js';
import { checkWholeNumbers } from '../../../model/check-options.js';
import { DataError, quote, UsageError } from '../../../model/errors.js';
import type { GenomicRecord } from '../../../model/record.js';
import { SequenceBuilder } from '../../../model/sequence/build.js';
import { QUALITY_BASE } from '../../../model/sequence/fields.js';
import { refuseParts } from '../../../model/sequence/parts.js';
import type { Sequence, SequenceHeader } from '../../../model/sequence/sequence.js';
import { type Warn, withoutRepeats } from '../../../model/warnings.js';
import { type Allocate, defineStep, type Step } from '../../../streams/kernels/step.js';
import { stepStage } from '../../../streams/kernels/step-stage.js';
import type { Stage } from '../../../streams/types.js';
import { findCut, type TrimOptions } from './cut.js';
import { trimAlignment } from './trim-alignment.js';

/** Room for the clips that a record usually gains. */
const GROWTH = 16;
const STALE_MATES = "the mates' positions and template lengths may be out of date. `samtools fixmate` sets them again";

const trimStep = defineStep<TrimOptions, GenomicRecord>(import.meta.url, 'trim', (options, header, warn, allocate) => {
  if (header.kind === 'alignment')
    return trimAlignments(options, header as AlignmentHeader, withoutRepeats(warn), allocate);
  if (header.kind === 'sequence') return trimSequences(options, header as SequenceHeader);
  throw new UsageError(`only reads can be trimmed, not ${header.kind}s`);
});

/** Trims reads, aligned or not. A read that loses all its bases stays, empty, so that pairs stay whole. */
export function trim<R extends Alignment | Sequence>({ head, tail, quality, readGroup }: TrimOptions): Stage<R> {
  checkWholeNumbers({ head, tail, quality });
  if ((head ?? tail ?? quality) === undefined) throw new UsageError('say what to trim: --head, --tail or --quality');
  return stepStage(trimStep as unknown as Step<TrimOptions, R>, { head, tail, quality, readGroup });
}

function trimSequences(options: TrimOptions, header: SequenceHeader): Conversion<Sequence, Sequence> {
  if (options.readGroup !== undefined) throw new UsageError(`${header.textFormat} has no read groups`);
  const builder = new SequenceBuilder(header);
  const trimOne = (read: Sequence): Sequence => {
    refuseParts(read, 'trimmed');
    const { bytes, qualityOffset, sequenceLength } = read;
    if (options.quality !== undefined && qualityOffset < 0)
      throw new DataError(`${quote(read.name)} has no qualities to trim by`);
    const { left, right } = findCut(
      options,
      sequenceLength,
      false,
      (index) => bytes[qualityOffset + index] - QUALITY_BASE,
    );
    return left + right === 0 ? read : builder.slice(read, left, sequenceLength - right);
  };
  return { header, apply: (reads) => reads.map(trimOne) };
}

function trimAlignments(
  options: TrimOptions,
  from: AlignmentHeader,
  warn: Warn,
  allocate: Allocate = Buffer.allocUnsafe,
): Conversion<Alignment, Alignment> {
  const { readGroup } = options;
  const groups = from.entries('RG').map(({ ID = '' }) => ID);
  if (readGroup !== undefined && !groups.includes(readGroup)) {
    const known = groups.length === 0 ? 'It has none' : `It has ${groups.slice(0, 10).map(quote).join(', ')}`;
    throw new DataError(`the header has no read group ${quote(readGroup)}. ${known}`);
  }
  // Reads move by different amounts.
  const isSorted = from.entries('HD').some(({ SO }) => SO === 'coordinate');
  const header = isSorted ? from.withSortOrder('unsorted') : from;
  const apply = (reads: readonly Alignment[]): Alignment[] => {
    const output = new ByteWriter(
      allocate(reads.reduce((size, { offset, limit }) => size + limit - offset + GROWTH, 0)),
    );
    const trimmed: Alignment[] = [];
    let areMatesKnown = true;
    for (const read of reads) {
      const offset = output.length;
      if (readGroup !== undefined && read.tag('RG') !== readGroup) output.copy(read.bytes, read.offset, read.limit);
      else if (!trimAlignment(read, options, output)) areMatesKnown = false;
      if (output.length > offset) trimmed.push(new Alignment(header, output.bytes, offset, output.length));
    }
    if (!areMatesKnown) warn(STALE_MATES);
    return trimmed;
  };
  return { header, apply };
}
