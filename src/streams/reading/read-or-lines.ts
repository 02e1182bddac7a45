import { lines } from '../../formatters/lines/format.js';
import type { Input } from '../../io/open-source.js';
import type { OpenOptions } from './open-input.js';
import type { ReadOptions } from './options.js';
import { read } from './read.js';
import type { RecordReader } from './record-reader.js';

/** Like `read`, but an input that is empty, or in no known format, is read as lines. */
export function readOrLines(input: Input, options: ReadOptions = {}): RecordReader {
  const withFallback: OpenOptions = { ...options, fallback: lines };
  return read(input, withFallback);
}
