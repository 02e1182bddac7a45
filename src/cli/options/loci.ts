import type { Command } from 'commander';
import type { EmptyLoci, PileupFilter } from '../../streams/loci/options.js';

import { flagBits } from './criteria.js';
import { wholeNumber } from './values.js';

export interface ReadFilterFlags extends PileupFilter {
  readonly fastaRef?: string;
  readonly reference?: string;
}

interface Defaults {
  readonly mappingQuality: number;
  readonly baseQuality: number;
}

/** Which reads and bases count, for the commands that go locus by locus. The flags are named as the library's options. */
export function addReadFilterOptions(command: Command, { mappingQuality, baseQuality }: Defaults): Command {
  return command
    .optionsGroup('Reads:')
    .option(
      '-q, --min-mapping-quality <N>',
      `leave out reads below it (default: ${mappingQuality})`,
      wholeNumber(0, 255),
    )
    .option('-Q, --min-base-quality <N>', `leave out bases below it (default: ${baseQuality})`, wholeNumber(0, 255))
    .option(
      '-F, --exclude-flags <FLAGS>',
      'leave out reads with any of these (default: SECONDARY,QCFAIL,DUP)',
      flagBits,
    )
    .option('--require-flags <FLAGS>', 'only reads with all of these', flagBits);
}

/** It goes with `addReadFilterOptions`. */
export function addPileupOptions(command: Command): Command {
  return command
    .option('-A, --count-orphans', 'keep paired reads that are not in a proper pair')
    .optionsGroup('Input:')
    .option('-f, --fasta-ref <FASTA>', 'the same as -T, as samtools spells it');
}

/** The flags with `-f` taken as `-T`. */
export function withFastaRef<Flags extends ReadFilterFlags>(flags: Flags): Flags {
  return { ...flags, reference: flags.reference ?? flags.fastaRef };
}

export function readFilter(flags: ReadFilterFlags): PileupFilter {
  const { minMappingQuality, minBaseQuality, excludeFlags, requireFlags, countOrphans } = flags;
  return { minMappingQuality, minBaseQuality, excludeFlags, requireFlags, countOrphans };
}

export function addAllOption(command: Command): Command {
  const description = 'also print loci without records; -aa: even on contigs without any';
  return command.option('-a, --all', description, (_: unknown, count: number | undefined) => (count ?? 0) + 1);
}

export function emptyLoci(all = 0): EmptyLoci {
  return all === 0 ? 'none' : all === 1 ? 'used-contigs' : 'all-contigs';
}
