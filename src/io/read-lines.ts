import { locate } from '../model/errors.js';
import { checkLimit, MAX_HEADER_BYTES } from '../model/limits.js';
import { decodeText } from '../model/text.js';
import { LookAhead } from './look-ahead.js';
import { openBlockBatches } from './open-block-batches.js';
import { type Input, openSource } from './open-source.js';
import { byteOrderMarkSize } from './text-encoding.js';

/** All lines of a small text file, such as a table of names, in any encoding and compression that records come in. */
export async function readLines(input: Input): Promise<string[]> {
  const source = await openSource(input);
  try {
    const text = await LookAhead.open((await openBlockBatches(source)).blockBatches, source.name);
    while (!text.atEnd) {
      checkLimit('the size of the file', text.head.length, MAX_HEADER_BYTES);
      await text.extend();
    }
    const lines = decodeText(text.head, byteOrderMarkSize(text.head)).split(/\r*\n/);
    return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
  } catch (error) {
    throw locate(error, { file: source.name });
  } finally {
    source.close();
  }
}
