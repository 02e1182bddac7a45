import { checkWholeNumbers } from '../../model/check-options.js';
import { UsageError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import type { SelectionCriteria } from './criteria.js';
import { LARGEST_SEED } from './subsample.js';

const READS = { formats: ['sam'], need: 'alignments' };
const ANNOTATIONS = { formats: ['gff3', 'gtf'], need: 'GFF3 or GTF' };
const SCORED = { formats: ['bed', 'bedgraph', 'narrowpeak', 'gff3', 'gtf'], need: 'features with scores' };

const REQUIREMENTS: Record<
  Exclude<keyof SelectionCriteria, 'where' | 'subsample' | 'seed'>,
  { what: string; formats: readonly string[]; need: string }
> = {
  requireFlags: { what: 'flags (-f)', ...READS },
  anyFlags: { what: 'flags (--any-flags)', ...READS },
  excludeFlags: { what: 'flags (-F)', ...READS },
  minMappingQuality: { what: 'mapping quality (-q)', ...READS },
  minScore: { what: 'score (--min-score)', ...SCORED },
  featureTypes: { what: 'type (--feature-type)', ...ANNOTATIONS },
  genes: { what: 'gene (--gene)', ...ANNOTATIONS },
  transcripts: { what: 'transcript (--transcript)', ...ANNOTATIONS },
  exons: { what: 'exon (--exon)', ...ANNOTATIONS },
  proteins: { what: 'protein (--protein)', ...ANNOTATIONS },
  parents: { what: 'parent (--parent)', ...ANNOTATIONS },
  attributes: { what: 'attribute (--attribute)', ...ANNOTATIONS },
};

/** Refuses a criterion that these records have no field for, since it would quietly keep all or none. */
export function checkCriteria(criteria: SelectionCriteria, { kind, textFormat }: Header): void {
  const { where: _, subsample, seed, ...ofFields } = criteria;
  checkWholeNumbers({ seed }, 0, LARGEST_SEED);
  if (subsample === undefined && seed !== undefined) throw new UsageError('--seed needs --subsample');
  if (subsample !== undefined && !(subsample >= 0 && subsample <= 1))
    throw new UsageError(`subsample must be a fraction from 0 to 1, not ${subsample}`);
  for (const [key, value] of Object.entries(ofFields)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(REQUIREMENTS, key))
      throw new UsageError(
        `${key} is not a criterion. They are ${Object.keys(REQUIREMENTS).join(', ')}, subsample, seed and where`,
      );
    const { what, formats, need } = REQUIREMENTS[key as keyof typeof REQUIREMENTS];
    if (formats.includes(textFormat)) continue;
    throw new UsageError(
      `selecting by ${what} needs ${need}, and these are ${kind}s (${textFormat}). --where can test any field`,
    );
  }
}
