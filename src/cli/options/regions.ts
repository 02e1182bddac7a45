import { type Command, InvalidArgumentError, Option } from 'commander';
import { mayBeFolder } from '../../io/location.js';
import { UsageError } from '../../model/errors.js';
import type { RegionRequest } from '../../model/resolve-regions.js';
import type { Part, ReadOptions, RegionMatch } from '../../streams/reading/options.js';
import type { CommandContext } from '../command.js';
import { looksLikeFile } from './looks-like-file.js';
import { collect, wholeNumber } from './values.js';

export interface RegionFlags {
  readonly region?: string[];
  readonly regionsFile?: string[];
  readonly padding?: number;
  readonly exclude?: string[];
  readonly aliases?: string;
  readonly indexFile?: string;
  readonly index?: boolean;
  readonly part?: Part;
  readonly contained?: boolean;
  readonly startsInside?: boolean;
  readonly startsAt?: boolean;
}

export function aliasesOption(): Option {
  const description = 'treat 1 and chr1, MT and chrM, or the names in each row of a table as one contig';
  return new Option('--aliases <auto|FILE>', description);
}

/** For a command that has `-r` and `-R`. */
export function addAdjustmentOptions(command: Command): Command {
  return command
    .option('--padding <N>', 'add N bases to each side of each region of -r and -R', wholeNumber())
    .option('--exclude <REGION|FILE>', 'take this out of the padded regions, or of the genome; repeatable', collect);
}

export function addRegionOptions(command: Command): Command {
  command
    .optionsGroup('Regions:')
    .option('-r, --region <REGION>', 'such as chr1 or chr1:1,000-2,000: 1-based and inclusive; repeatable', collect)
    .option('-R, --regions-file <FILE>', 'regions from a feature file, a VCF or a list; repeatable', collect);
  return addAdjustmentOptions(command)
    .addOption(aliasesOption())
    .addOption(new Option('--index-file <FILE>', 'the index, where it is not beside the input').conflicts('index'))
    .option('--no-index', 'scan the input, even if it has an index')
    .optionsGroup('Options:');
}

/** For a command that selects whole records. It goes with `addRegionOptions`. */
export function addRegionMatchOptions(command: Command): Command {
  return command
    .optionsGroup('Regions:')
    .addOption(
      new Option('--contained', 'only records wholly inside the regions').conflicts(['startsInside', 'startsAt']),
    )
    .addOption(new Option('--starts-inside', 'only records that start inside a region').conflicts('startsAt'))
    .option('--starts-at', 'only records that start just where a region does')
    .option('--part <K/N>', 'only the Kth of N parts of a BAM in any order, by its SBI', parsePart)
    .optionsGroup('Options:');
}

export async function regionOptions(
  flags: RegionFlags,
  context: CommandContext,
): Promise<Pick<ReadOptions, 'regions' | 'padding' | 'exclude' | 'regionMatch' | 'aliases' | 'index' | 'part'>> {
  const regions = await readRequests(flags.region, flags.regionsFile, context);
  const { padding, exclude: words } = flags;
  const exclude = await readRequests(
    words?.filter((word) => !isExclusionFile(word)),
    words?.filter(isExclusionFile),
    context,
  );
  const regionMatch = matchOf(flags);
  if (regionMatch !== undefined && (regions ?? exclude) === undefined)
    throw new UsageError(`--${regionMatch} needs -r or -R`);
  const aliases =
    flags.aliases === undefined || flags.aliases === 'auto'
      ? flags.aliases
      : await (await import('../../streams/regions/read-aliases.js')).readAliases(flags.aliases);
  return {
    regions,
    padding,
    exclude,
    regionMatch,
    aliases,
    part: flags.part,
    index: flags.index === false ? false : flags.indexFile,
  };
}

function parsePart(text: string): Part {
  const match = /^(\d+)\/(\d+)$/.exec(text);
  if (match === null) throw new InvalidArgumentError('It must be such as 2/8, for the second of eight parts.');
  return { number: Number(match[1]), of: Number(match[2]) };
}

function matchOf({ contained, startsInside, startsAt }: RegionFlags): RegionMatch | undefined {
  if (contained) return 'contained';
  if (startsInside) return 'starts-inside';
  return startsAt ? 'starts-at' : undefined;
}

/** A folder that is named after a contig, as those of per-contig results are, is no list of regions. */
function isExclusionFile(word: string): boolean {
  return (
    (looksLikeFile(word) || /\.(?:txt|tsv|csv|list|intervals|fai|dict)$/i.test(word)) &&
    (word.includes('/') || !mayBeFolder(word))
  );
}

async function readRequests(
  typed: string[] | undefined,
  files: string[] | undefined,
  context: CommandContext,
): Promise<RegionRequest[] | undefined> {
  if (files === undefined) return typed;
  const { readRegions } = await import('../../streams/regions/read-regions.js');
  const lists: RegionRequest[][] = [typed ?? []];
  for (const file of files) lists.push(await readRegions(file, { signal: context.signal, onWarning: context.warn }));
  return lists.flat();
}
