import { decodeText } from '../../model/text.js';
import type { Outcome } from '../spec/result.js';
import { readSlice } from '../store/read-slice.js';

/** Whether an outcome's output begins as a table by position does, with its contig and a tab. No output passes too. */
export async function isByPosition({ output, spans }: Outcome): Promise<boolean> {
  for await (const { records } of output === undefined ? [] : readSlice(output.kept)) {
    for (const { bytes, offset, limit } of records) {
      const line = decodeText(bytes, offset, limit);
      if (!line.startsWith('#')) return spans.some(({ contig }) => line.startsWith(`${contig}\t`));
    }
  }
  return true;
}
