import { asBuffer } from '../../../io/threads/shared-memory.js';
import { defineTask } from '../../../io/threads/task.js';
import { AlignmentHeader } from '../../../model/alignment/header.js';
import { BASE_CODES, int32At } from '../../../model/alignment/layout.js';
import { ByteWriter } from '../../../model/byte-writer.js';
import type { Region } from '../../../model/region.js';
import { PositionText } from '../../../streams/loci/position-text.js';
import { nextLocus, SlidingWindow } from '../../../streams/loci/sliding-window.js';
import { ColumnWriter, NO_REFERENCE, TextCursor } from './column.js';

const TAB = 9;
const NEWLINE = 10;
const UNKNOWN_LETTER = 78;

export interface PileupSetup {
  readonly minBaseQuality: number;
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

/** Turns one stretch into its lines. */
export const pileupTask = defineTask(import.meta.url, 'pileup', ({ minBaseQuality, hasReference }: PileupSetup) => {
  const columns = new ColumnWriter(minBaseQuality);
  return (job: PileupJob): Uint8Array => {
    const { start, end, wantedEnd, sampleEnds } = job;
    const input = asBuffer(job.input);
    const letters = input.subarray(sampleEnds.at(-1));
    const windows = sampleEnds.map((limit, index) => toWindow(input, sampleEnds[index - 1] ?? 0, limit));
    const output = new ByteWriter(asBuffer(job.memory));
    const place = new PositionText(`${job.contig}\t`);
    columns.letters = letters;
    columns.lettersStart = start;
    for (let position = start | 0; position < end; position++) {
      if (position >= wantedEnd) position = Math.min(end, nextLocus(windows, position)) | 0;
      if (position === end) break;
      const letter = position - start < letters.length ? letters[position - start] : UNKNOWN_LETTER;
      output.reserve(place.room + 2);
      output.length = place.put(output.view, output.length, position + 1);
      output.bytes[output.length++] = TAB;
      output.bytes[output.length++] = letter;
      for (const window of windows) {
        window.moveTo(position);
        columns.write(output, window.records, input, position, hasReference ? BASE_CODES[letter] : NO_REFERENCE);
      }
      output.byte(NEWLINE);
    }
    return output.written();
  };
});

// Cursors look at raw fields alone, so the reads need no dictionary.
const BARE_HEADER = new AlignmentHeader();

function toWindow(input: Buffer, offset: number, limit: number): SlidingWindow<TextCursor> {
  const cursors: TextCursor[] = [];
  for (let at = offset; at < limit; ) {
    const read = BARE_HEADER.view(input, at, at + 4 + int32At(input, at));
    cursors.push(new TextCursor(read, ''));
    at = read.limit;
  }
  return new SlidingWindow(cursors);
}
