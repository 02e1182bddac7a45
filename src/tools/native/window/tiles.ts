import { NEWLINE, TAB } from '../../../formatters/text-lines.js';
import { FeatureHeader } from '../../../model/feature/feature.js';
import type { Region } from '../../../model/region.js';
import { encodeText } from '../../../model/text.js';
import { LineBuffer } from '../../../streams/line-buffer.js';
import type { Source } from '../../../streams/types.js';

/** Windows as BED, as `bedtools makewindows` cuts them. `listTargets` is called once the header has been taken. */
export async function* tile(listTargets: () => Iterable<Region>, size: number, step: number): Source {
  const header = new FeatureHeader();
  const lines = new LineBuffer(header);
  yield lines.take();
  for (const { contig, start, end } of listTargets()) {
    const name = encodeText(`${contig}\t`);
    for (let from = start; from < end; from += step) {
      const output = lines.writer;
      output.copy(name);
      output.decimal(from);
      output.byte(TAB);
      output.decimal(Math.min(from + size, end));
      output.byte(NEWLINE);
      if (lines.isFull) yield lines.take();
    }
  }
  yield lines.take();
}
