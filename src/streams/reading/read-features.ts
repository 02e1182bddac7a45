import type { Input } from '../../io/open-source.js';
import type { Feature } from '../../model/feature/feature.js';
import type { ReadOptions } from './options.js';
import { readKind } from './read.js';
import type { RecordReader } from './record-reader.js';

/** Reads BED, bedGraph, narrowPeak, GFF3, GTF, an interval list, or a container that holds features. */
export function readFeatures(input: Input, options: ReadOptions = {}): RecordReader<Feature> {
  return readKind('feature', input, options);
}
