import { decodeText } from '../../model/text.js';

// A parser's tokens for all that one read brings would outlive the young heap.
const CHUNK_SIZE = 64 * 1024;

/** The bytes as strings, cut between characters. Bytes that are not UTF-8 survive, as in `decodeText`. */
export async function* textChunks(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; start += CHUNK_SIZE) {
      const part = chunk.subarray(start, start + CHUNK_SIZE);
      const bytes = held.length === 0 ? part : Buffer.concat([held, part]);
      const end = lastWholeCharacterEnd(bytes);
      held = bytes.subarray(end);
      yield decodeText(bytes, 0, end);
    }
  }
  if (held.length > 0) yield decodeText(held);
}

function lastWholeCharacterEnd(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}
