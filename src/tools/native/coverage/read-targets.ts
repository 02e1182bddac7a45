import type { Input } from '../../../io/open-source.js';
import type { ReadOptions } from '../../../streams/reading/options.js';
import { readFeatures } from '../../../streams/reading/read-features.js';
import type { Target } from './targets.js';

export async function readNamedTargets(input: Input, options: ReadOptions): Promise<Target[]> {
  const targets: Target[] = [];
  for await (const { records } of readFeatures(input, options)) {
    for (const { contig, start, end, name } of records) targets.push({ contig, start, end, name });
  }
  return targets;
}
