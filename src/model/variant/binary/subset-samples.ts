import { int32At } from '../../alignment/layout.js';
import type { ByteWriter } from '../../byte-writer.js';
import * as layout from './layout.js';

/** Fills `output` with a BCF record of `sampleCount` samples, keeping only those of these numbers. */
export function subsetSamples(
  packed: Buffer,
  packedStart: number,
  sampleCount: number,
  samples: readonly number[],
  output: ByteWriter,
): void {
  const sharedSize = layout.CONTIG_AT + int32At(packed, packedStart);
  const fieldCount = samples.length === 0 ? 0 : packed[packedStart + layout.FORMAT_COUNT_AT];
  const cursor = new layout.Cursor().moveTo(packed, packedStart + sharedSize);
  output.clear();
  output.copy(packed, packedStart, cursor.at);
  for (let field = 0; field < fieldCount; field++) {
    const keyAt = cursor.at;
    cursor.integer();
    cursor.open();
    const { at, size } = cursor;
    output.copy(packed, keyAt, at);
    for (const sample of samples) output.copy(packed, at + sample * size, at + (sample + 1) * size);
    cursor.at += size * sampleCount;
  }
  output.view.setInt32(layout.SAMPLES_SIZE_AT, output.length - sharedSize, true);
  output.view.setInt32(layout.SAMPLE_COUNT_AT, samples.length | (fieldCount << 24), true);
}
