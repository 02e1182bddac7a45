import type { Input } from '../../io/open-source.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import type { ReadOptions } from './options.js';
import { readKind } from './read.js';
import type { RecordReader } from './record-reader.js';

/** Reads FASTA, FASTQ, tab5, tab6, or a container that holds sequences. */
export function readSequences(input: Input, options: ReadOptions = {}): RecordReader<Sequence> {
  return readKind('sequence', input, options);
}
