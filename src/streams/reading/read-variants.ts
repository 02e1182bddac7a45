import type { Input } from '../../io/open-source.js';
import type { Variant } from '../../model/variant/variant.js';
import type { ReadOptions } from './options.js';
import { readKind } from './read.js';
import type { RecordReader } from './record-reader.js';

/** Reads VCF, BCF, or a container that holds variants. */
export function readVariants(input: Input, options: ReadOptions = {}): RecordReader<Variant> {
  return readKind('variant', input, options);
}
