import { bed } from '../../formatters/bed/format.js';
import type { Input } from '../../io/open-source.js';
import type { OpenOptions } from './open-input.js';
import type { ReadOptions } from './options.js';
import { read } from './read.js';
import type { RecordReader } from './record-reader.js';

/** Like `read`, but what no format claims is read as BED. So an empty pipe is an empty list of intervals. */
export function readOrBed(input: Input, options: ReadOptions = {}): RecordReader {
  const withFallback: OpenOptions = { ...options, fallback: bed };
  return read(input, withFallback);
}
