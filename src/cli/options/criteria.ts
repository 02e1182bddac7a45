import { type Command, InvalidArgumentError } from 'commander';
import { Flag } from '../../model/alignment/flags.js';
import type { SelectionCriteria } from '../../streams/selecting/criteria.js';
import { collect, realNumber, wholeNumber } from './values.js';

export interface CriteriaFlags {
  readonly requireFlags?: number;
  readonly excludeFlags?: number;
  readonly anyFlags?: number;
  readonly minMappingQuality?: number;
  readonly samples?: string[];
  readonly featureType?: string[];
  readonly gene?: string[];
  readonly transcript?: string[];
  readonly exon?: string[];
  readonly protein?: string[];
  readonly parent?: string[];
  readonly attribute?: string[];
  readonly minScore?: number;
  readonly subsample?: number;
  readonly seed?: number;
  readonly where?: string[];
}

/** In samtools' spelling. */
const FLAG_NAMES = new Map<string, number>([
  ['PAIRED', Flag.paired],
  ['PROPER_PAIR', Flag.properPair],
  ['UNMAP', Flag.unmapped],
  ['MUNMAP', Flag.mateUnmapped],
  ['REVERSE', Flag.reverse],
  ['MREVERSE', Flag.mateReverse],
  ['READ1', Flag.first],
  ['READ2', Flag.last],
  ['SECONDARY', Flag.secondary],
  ['QCFAIL', Flag.qualityFail],
  ['DUP', Flag.duplicate],
  ['SUPPLEMENTARY', Flag.supplementary],
]);
const ALL_FLAG_BITS = 0xffff;

export function flagBits(text: string, earlier = 0): number {
  return text.split(',').reduce((bits, word) => bits | parseFlag(word.trim()), earlier);
}

function parseFlag(word: string): number {
  const isNumber = /^(?:0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.test(word);
  const bits = isNumber ? Number(word.replace(/^0(?=\d)/, '0o')) : FLAG_NAMES.get(word.toUpperCase());
  if (bits !== undefined && bits <= ALL_FLAG_BITS) return bits;
  throw new InvalidArgumentError(
    `It must be a number such as 1024 or 0x400, or names from ${[...FLAG_NAMES.keys()].join(',')}.`,
  );
}

function list(text: string, earlier: readonly string[] = []): string[] {
  const entries = text.split(',').map((entry) => entry.trim());
  if (entries.includes('')) throw new InvalidArgumentError('It must be one name, or several with commas between.');
  return [...earlier, ...entries];
}

export function addCriteriaOptions(command: Command): Command {
  return command
    .optionsGroup('Select reads:')
    .option('-f, --require-flags <FLAGS>', 'with all of these flags: 3, 0x3 or PAIRED,PROPER_PAIR', flagBits)
    .option('-F, --exclude-flags <FLAGS>', 'with none of these flags', flagBits)
    .option('--any-flags <FLAGS>', 'with at least one of these flags', flagBits)
    .option('-q, --min-mapping-quality <N>', 'with at least this mapping quality', wholeNumber(0, 256))
    .optionsGroup('Select from variants:')
    .option('-s, --samples <NAMES>', 'these samples, in this order; or after ^, all others', list)
    .optionsGroup('Select features (lists take commas, and may be repeated):')
    .option('--feature-type <TYPES>', 'of these types, such as exon,CDS', list)
    .option('--gene <IDS>', 'these genes, by id or name, with their parts', list)
    .option('--transcript <IDS>', 'these transcripts, with their parts', list)
    .option('--exon <IDS>', 'these exons', list)
    .option('--protein <IDS>', 'the coding parts of these proteins', list)
    .option('--parent <IDS>', 'the children of these features', list)
    .option('--attribute <K=V>', 'with this attribute and value; K alone for any value', collect)
    .option('--min-score <N>', 'with at least this score', realNumber())
    .optionsGroup('Select any records:')
    .option('--subsample <FRACTION>', 'about this share, such as 0.01; mates stay together', realNumber(0, 1))
    .option('--seed <N>', 'another subsample (default: 0)', wholeNumber())
    .option('--where <JS>', "for which an expression on r holds, as in 'r.end - r.start > 100'", collect)
    .optionsGroup('Options:');
}

export function criteriaOf(flags: CriteriaFlags): SelectionCriteria {
  const { where } = flags;
  return {
    requireFlags: flags.requireFlags,
    anyFlags: flags.anyFlags,
    excludeFlags: flags.excludeFlags,
    minMappingQuality: flags.minMappingQuality,
    minScore: flags.minScore,
    featureTypes: flags.featureType,
    genes: flags.gene,
    transcripts: flags.transcript,
    exons: flags.exon,
    proteins: flags.protein,
    parents: flags.parent,
    attributes: flags.attribute && groupAttributes(flags.attribute),
    subsample: flags.subsample,
    seed: flags.seed,
    where: where?.length === 1 ? where[0] : where?.map((expression) => `(${expression})`).join(' && '),
  };
}

function groupAttributes(pairs: readonly string[]): SelectionCriteria['attributes'] {
  const groups = new Map<string, string[]>();
  for (const pair of pairs) {
    const [key, ...value] = pair.split('=');
    groups.set(key, [...(groups.get(key) ?? []), ...(value.length > 0 ? [value.join('=')] : [])]);
  }
  return Object.fromEntries(groups);
}
