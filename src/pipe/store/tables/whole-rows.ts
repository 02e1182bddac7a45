import { NEWLINE } from '../../../formatters/text-lines.js';
import { NO_BYTES, ownCopy, splitBuffer } from '../../../io/small-buffers.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../../model/limits.js';
import type { FileSlice } from '../../spec/file-slice.js';
import { readBlockRuns } from '../block-runs.js';
import { createInflater } from '../read-slice.js';

/** Gives the offset after the last whole row in the bytes, or 0. */
export type FindRowsEnd = (bytes: Buffer) => number;

const findLinesEnd: FindRowsEnd = (bytes) => bytes.lastIndexOf(NEWLINE) + 1;

/** Cuts bytes between rows, into buffers of their own. `onRest` hears of bytes after the last whole row. */
export async function* cutBetweenRows(
  content: AsyncIterable<Buffer>,
  findEnd: FindRowsEnd = findLinesEnd,
  onRest?: () => void,
): AsyncGenerator<Buffer> {
  let rest = NO_BYTES;
  for await (const whole of content) {
    for (const part of splitBuffer(whole, Math.max(rest.length, 64 * 1024))) {
      const bytes = ownCopy(part, rest);
      const end = findEnd(bytes);
      rest = bytes.subarray(end);
      checkLimit('the size of a row', rest.length, MAX_RECORD_BYTES);
      if (end > 0) yield bytes.subarray(0, end);
    }
  }
  if (rest.length > 0) onRest?.();
}

/** The bytes of a slice without its header. Each buffer lasts until the next is asked for. */
export async function* readSliceBytes(slice: FileSlice): AsyncGenerator<Buffer> {
  const inflate = createInflater();
  for await (const run of readBlockRuns(slice)) yield inflate(run);
}

/** Latin-1 has a character for each byte, so any text passes through it unchanged. */
export async function* splitLines(content: AsyncIterable<Buffer>): AsyncGenerator<string[]> {
  for await (const bytes of cutBetweenRows(content)) yield bytes.toString('latin1', 0, bytes.length - 1).split('\n');
}

export function joinLines(lines: readonly string[]): Buffer {
  return lines.length === 0 ? NO_BYTES : Buffer.from(`${lines.join('\n')}\n`, 'latin1');
}
