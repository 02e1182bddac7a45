import { decodeText } from '../../model/text.js';
import type { Piece } from '../chunk/result.js';
import { readExcerpt } from '../store/read-excerpt.js';

/** Whether a piece's output begins as a table by position does, with its contig and a tab. No output passes too. */
export async function isByPosition({ output, spans }: Piece): Promise<boolean> {
  for await (const { records } of output === undefined ? [] : readExcerpt(output.kept)) {
    for (const { bytes, offset, limit } of records) {
      const line = decodeText(bytes, offset, limit);
      if (!line.startsWith('#')) return spans.some(({ contig }) => line.startsWith(`${contig}\t`));
    }
  }
  return true;
}
