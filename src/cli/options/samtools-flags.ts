import { type Command, Option } from 'commander';
import { UsageError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import { looksLikeFile } from './looks-like-file.js';
import type { OutputFlags } from './output.js';
import { collect, wholeNumber } from './values.js';

export interface SamtoolsFlags extends OutputFlags {
  readonly headerOnly?: boolean;
  readonly h?: boolean;
  readonly H?: boolean;
  readonly L?: string[];
  readonly threads?: number;
  readonly seed?: number;
  readonly subsampleSeed?: number;
}

export function addSamtoolsOptions(command: Command): Command {
  const format = (flag: string, name: string): Option =>
    new Option(`${flag}, --${name}`, `-O ${name}`).implies({ outputFormat: name });
  return command
    .helpOption('--help')
    .optionsGroup("In samtools' spelling:")
    .option('-h', 'with the header, as is the default')
    .option('-H', '--header-only')
    .addOption(format('-b', 'bam').conflicts('cram'))
    .addOption(format('-C', 'cram'))
    .option('-L <FILE>', '-R FILE', collect)
    .option('-@, --threads <N>', 'threads beside the main one: -j N+1', wholeNumber())
    .option('--subsample-seed <N>', '--seed N', wholeNumber())
    .addOption(new Option('-S').hideHelp())
    .optionsGroup('Options:');
}

/** Puts samtools' spellings into lociflow's, regions after the input included. The last `listedCount` words are inputs. */
export function translateSamtoolsFlags<Flags extends SamtoolsFlags>(
  words: readonly string[],
  flags: Flags,
  listedCount: number,
): [string[], Flags] {
  const isInput = (word: string, index: number): boolean =>
    (listedCount === 0 ? index === 0 : index >= words.length - listedCount) || looksLikeFile(word);
  const join = (...lists: (string[] | undefined)[]): string[] | undefined =>
    lists.some((list) => list?.length) ? lists.flatMap((list) => list ?? []) : undefined;
  const translated = {
    region: join(
      flags.region,
      words.filter((word, index) => !isInput(word, index)),
    ),
    regionsFile: join(flags.regionsFile, flags.L),
    headerOnly: flags.headerOnly ?? flags.H,
    seed: flags.seed ?? flags.subsampleSeed,
    jobs: flags.jobs ?? (flags.threads === undefined ? undefined : flags.threads + 1),
  };
  return [words.filter(isInput), { ...flags, ...translated }];
}

/** bcftools gives these letters other meanings, so on variants either reading would surprise someone. */
export function refuseClashes({ h, H }: SamtoolsFlags, header: Header): void {
  if (header.kind !== 'variant' || !(h || H)) return;
  throw new UsageError(
    `${h ? '-h' : '-H'} means one thing to samtools and another to bcftools. Give --header-only or --no-header`,
  );
}
