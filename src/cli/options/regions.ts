import type { Command } from 'commander';
import type { ReadOptions } from '../../streams/reading/options.js';
import type { CommandContext } from '../command.js';
import { collect } from './values.js';

export interface RegionFlags {
  readonly region?: string[];
  readonly regionsFile?: string[];
  readonly aliases?: string;
}

export function addRegionOptions(command: Command): Command {
  return command
    .optionsGroup('Regions:')
    .option('-r, --region <REGION>', 'such as chr1 or chr1:1,000-2,000: 1-based and inclusive; repeatable', collect)
    .option('-R, --regions-file <FILE>', 'regions from a feature file, such as BED; repeatable', collect)
    .option('--aliases <auto|FILE>', 'treat 1 and chr1, MT and chrM, or the names in each row of a table as one contig')
    .optionsGroup('Options:');
}

export async function regionOptions(
  flags: RegionFlags,
  _context: CommandContext,
): Promise<Pick<ReadOptions, 'regions' | 'aliases'>> {
  return { regions: flags.region, aliases: flags.aliases === 'auto' ? 'auto' : undefined };
}
