import { asBuffer } from '../../../io/threads/shared-memory.js';
import { defineTask } from '../../../io/threads/task.js';
import { AlignmentHeader } from '../../../model/alignment/alignment.js';
import { int32At } from '../../../model/alignment/layout.js';
import { ByteWriter, putDecimal } from '../../../model/byte-writer.js';
import { checkLimit } from '../../../model/limits.js';
import { formatRegion, type Region } from '../../../model/region.js';
import { encodeText } from '../../../model/text.js';
import { ReadCursor } from '../../../streams/loci/read-cursor.js';
import { Column, FRAME_ROOM } from './column.js';
import { Spelling } from './spelling.js';

const TAB = 9;
const NEWLINE = 10;
const MAX_TEXT_BYTES = 1024 ** 3;

export interface PileupSetup {
  readonly minBaseQuality: number;
  readonly sampleCount: number;
  readonly hasReference: boolean;
}

export interface PileupJob extends Region {
  /** Loci before this one get a line even without reads. */
  readonly wantedEnd: number;
  /** In shared memory: each sample's BAM records, and then the reference's letters from `start` on. */
  readonly input: Uint8Array;
  /** Where in `input` each sample's records end. */
  readonly sampleEnds: readonly number[];
  /** Shared memory for the text. */
  readonly memory: Uint8Array;
}

/** Turns one locus batch into its lines. */
export const pileupTask = defineTask(import.meta.url, 'pileup', (setup: PileupSetup) => {
  const spelling = new Spelling();
  const columns = Array.from({ length: setup.sampleCount }, () => new Column(spelling, setup.minBaseQuality));
  return (job: PileupJob): Uint8Array => {
    const { start, end, sampleEnds } = job;
    const input = asBuffer(job.input);
    const cursorsOf = (sample: number): Iterable<ReadCursor> =>
      openCursors(input, sampleEnds[sample - 1] ?? 0, sampleEnds[sample], job.contig);
    spelling.reset(start | 0, (end - start) | 0, setup.hasReference ? input.subarray(sampleEnds.at(-1)) : undefined);
    for (const [sample, column] of columns.entries()) column.measure(cursorsOf(sample));
    const output = new ByteWriter(asBuffer(job.memory));
    frameLines(output, job, columns, spelling);
    for (const [sample, column] of columns.entries()) column.fill(cursorsOf(sample), output.bytes);
    return output.written();
  };
});

/** One at a time, since a deep pile's cursors together would take more memory than its reads. */
function* openCursors(bytes: Buffer, offset: number, limit: number, contig: string): Generator<ReadCursor> {
  for (let at = offset; at < limit; ) {
    const read = BARE_HEADER.view(bytes, at, at + 4 + int32At(bytes, at));
    at = read.limit;
    yield new ReadCursor(read, contig);
  }
}

function frameLines(output: ByteWriter, job: PileupJob, columns: readonly Column[], spelling: Spelling): void {
  const { start, size } = spelling;
  const prefix = encodeText(`${job.contig}\t`);
  const textSize = columns.reduce(
    (sum, column) => sum + column.textSize + size * FRAME_ROOM,
    size * (prefix.length + FRAME_ROOM),
  );
  checkLimit(`the text for ${formatRegion(job)}, in bytes,`, textSize, MAX_TEXT_BYTES);
  output.reserve(textSize);
  const { bytes, view } = output;
  const wanted = Math.min(size, job.wantedEnd - start) | 0;
  let at = 0;
  for (let locus = 0; locus < size; locus++) {
    if (locus >= wanted && !isSpanned(columns, locus)) continue;
    for (let index = 0; index < prefix.length; index++) bytes[at++] = prefix[index];
    at = putDecimal(view, at, start + locus + 1);
    view.setUint16(at, TAB | (spelling.referenceLetter(locus) << 8), true);
    at += 2;
    for (let sample = 0; sample < columns.length; sample++) at = columns[sample].frame(view, at, locus);
    view.setUint8(at++, NEWLINE);
  }
  output.length = at;
}

function isSpanned(columns: readonly Column[], locus: number): boolean {
  for (let sample = 0; sample < columns.length; sample++) if (columns[sample].spanning[locus] > 0) return true;
  return false;
}

// Cursors look at raw fields alone, so the reads need no dictionary.
const BARE_HEADER = new AlignmentHeader();
