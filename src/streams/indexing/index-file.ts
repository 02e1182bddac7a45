import type { Format } from '../../formatters/format.js';
import { resolveFormat } from '../../formatters/registry.js';
import { isRemote } from '../../io/location.js';
import { openSource } from '../../io/open-source.js';
import { checkWholeNumbers } from '../../model/check-options.js';
import { UsageError } from '../../model/errors.js';
import { openInput } from '../reading/open-input.js';
import { buildIndexes, commitIndexes, hasOwnIndex } from './build-indexes.js';
import type { IndexOptions } from './options.js';
import { hasBinningIndex, notBgzf } from './scan-bgzf.js';

/** Writes the BAI, CSI, TBI, CRAI, or FAI and GZI that fits a file, and returns their paths. */
export async function indexFile(location: string, options: IndexOptions = {}): Promise<string[]> {
  const { output, granularity } = options;
  checkWholeNumbers({ granularity }, 1);
  const source = await openSource(location, undefined, options.signal);
  try {
    if (output === undefined && (source.size === undefined || isRemote(source))) {
      throw new UsageError(`${source.name}: an index can't go beside a pipe or URL. Name it with -o`);
    }
    const named = options.format === undefined ? undefined : resolveFormat(options.format);
    const files = await buildIndexes(
      source,
      source.size === undefined ? named : await findFormat(location, options),
      options,
    );
    const stem = output === undefined || output === '-' ? location : output.replace(/\.(?:bai|fai)$/, '');
    const paths = files.map(({ extension }, number) => (number === 0 && output) || `${stem}.${extension}`);
    await commitIndexes(files, paths);
    return paths;
  } finally {
    source.close();
  }
}

async function findFormat(location: string, options: IndexOptions): Promise<Format> {
  const { format, compression, source, close } = await openInput(location, { ...options, onWarning: () => {} });
  close();
  if (hasOwnIndex(format)) return format;
  if (!hasBinningIndex(format)) throw new UsageError(`${source.name}: ${format.name} has no index`);
  if (compression !== 'bgzf') throw notBgzf(source.name, compression === 'gzip' ? 'plain gzip' : 'not compressed');
  return format;
}
