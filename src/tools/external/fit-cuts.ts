import { UsageError } from '../../model/errors.js';
import type { PipeFilesOptions } from '../../pipe/driver/options.js';
import type { PipeOptions } from '../../pipe/spec/options.js';
import type { Preset } from './preset.js';

/** From any target, it reaches both ends of the contig. */
const CONTIG_FLANK = 2 ** 31 - 1;

/** Refuses options that would cut the input where the tool can't have it cut, and gives those that follow from that. */
export function fitCuts({ name, cuts }: Preset, options: PipeFilesOptions): PipeOptions {
  if (cuts === undefined || cuts.at === 'any') return {};
  const { chunkSize = 'contig', chunks, chunkRecords, onTimeout, keep, read } = options;
  const refuse = (option: string): UsageError =>
    new UsageError(`the preset ${name} can't take ${option}: ${cuts.reason ?? `it is cut only at ${cuts.at}`}`);
  if (chunkRecords !== undefined) throw refuse('--chunk-records');
  if (cuts.at === 'positions') return {};
  if (chunkSize !== 'contig') throw refuse('a number as --chunk-size');
  if (chunks !== undefined) throw refuse('--chunks');
  if (onTimeout === 'split') throw refuse('--on-timeout split');
  if ((read?.regions ?? read?.exclude) === undefined) return { chunkSize };
  if (keep === 'all') throw refuse('-r, -R or --exclude');
  return { chunkSize, flank: CONTIG_FLANK };
}
