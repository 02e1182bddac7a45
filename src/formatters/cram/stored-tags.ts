import { skipTag } from '../../model/alignment/tags.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { corrupt } from './cursor.js';
import type { CompressionScheme } from './gmod-cram.js';
import type { CopyArray, NextNumber, Series } from './series.js';

export const MD_IS_SETTLED = 1;
export const NM_IS_SETTLED = 2;
/** htslib's private tag, whose bits say that the read had no MD or NM before it was stored. */
const ABSENCE_KEY = 'cFC';

interface TagReader {
  /** Its name and type as a little-endian number. */
  readonly head: number;
  readonly isAbsenceTag: boolean;
  readonly copyValue: CopyArray;
  readonly settles: number;
}

/** The tags of the read in hand, as BAM has them. */
export class StoredTags {
  readonly output = new ByteWriter();
  /** Which of MD and NM are not to be worked out from the reference. */
  settled = 0;
  private readonly nextLine: NextNumber;
  private readonly lines: readonly (readonly TagReader[])[];

  constructor(scheme: CompressionScheme, series: Series) {
    this.nextLine = series.integers('TL');
    this.lines = scheme.tagIdsDictionary.map((keys) =>
      keys.map((key) => ({
        head: key.charCodeAt(0) | (key.charCodeAt(1) << 8) | (key.charCodeAt(2) << 16),
        isAbsenceTag: key === ABSENCE_KEY,
        copyValue: series.tagValues(key),
        settles: key.startsWith('MD') ? MD_IS_SETTLED : key.startsWith('NM') ? NM_IS_SETTLED : 0,
      })),
    );
  }

  next(): void {
    const line = this.lines[this.nextLine()];
    if (line === undefined) throw corrupt('a read has a list of tags that its container lacks');
    const { output } = this;
    output.clear();
    this.settled = 0;
    for (let index = 0; index < line.length; index++) {
      const { head, isAbsenceTag, copyValue, settles } = line[index];
      const start = output.length;
      output.int32(head);
      output.length--;
      copyValue(output);
      if (skipTag(output.bytes, start, output.length) !== output.length) throw corrupt('a tag is longer than its type');
      this.settled |= settles;
      if (!isAbsenceTag) continue;
      this.settled |= output.bytes[start + 3];
      output.length = start;
    }
  }
}
