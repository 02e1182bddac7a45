import type { Alignment } from '../../model/alignment/alignment.js';
import type { Feature } from '../../model/feature/feature.js';
import type { GenomicRecord } from '../../model/record.js';
import { defineStep } from '../kernels/step.js';
import { stepStage } from '../kernels/step-stage.js';
import { peekHeader } from '../peek-header.js';
import type { Source, Stage } from '../types.js';
import { createAttributeTest, createLevelTest, createParentTest } from './annotation-tests.js';
import { checkCriteria } from './check-criteria.js';
import type { SelectionCriteria, Test } from './criteria.js';
import { withDescendants } from './descendants.js';
import { createSubsampleTest } from './subsample.js';
import { compileWhere } from './where.js';

const selectStep = defineStep<SelectionCriteria, GenomicRecord>(
  import.meta.url,
  'selectRecords',
  (criteria, header) => {
    checkCriteria(criteria, header);
    const tests = (header.kind === 'alignment' ? readTests(criteria) : featureTests(criteria)) as Test<GenomicRecord>[];
    if (criteria.subsample !== undefined)
      tests.push(createSubsampleTest(header.kind, criteria.subsample, criteria.seed));
    if (criteria.where !== undefined) tests.push(compileWhere(criteria.where));
    return { header, apply: (records) => tests.reduce((kept, test) => kept.filter(test), records) };
  },
);

function readTests({
  requireFlags = 0,
  anyFlags = 0,
  excludeFlags = 0,
  minMappingQuality = 0,
}: SelectionCriteria): Test<Alignment>[] {
  const hasFlags = (flags: number): boolean =>
    (flags & requireFlags) === requireFlags &&
    (flags & excludeFlags) === 0 &&
    (anyFlags === 0 || (flags & anyFlags) !== 0);
  return [(read) => read.mappingQuality >= minMappingQuality && hasFlags(read.flags)];
}

function featureTests(criteria: SelectionCriteria): Test<Feature>[] {
  const { minScore, featureTypes, genes, transcripts, exons, proteins, parents, attributes = {} } = criteria;
  const tests: (Test<Feature> | undefined)[] = [
    featureTypes && (({ type = '.' }) => featureTypes.includes(type)),
    minScore === undefined ? undefined : ({ score = Number.NaN }) => score >= minScore,
    genes && createLevelTest('gene', genes),
    transcripts && createLevelTest('transcript', transcripts),
    exons && createLevelTest('exon', exons),
    proteins && createLevelTest('protein', proteins),
    parents && createParentTest(parents),
    ...Object.entries(attributes).map(([key, values]) => createAttributeTest(key, values)),
  ];
  return tests.filter((test) => test !== undefined);
}

/** Keeps the records that meet all criteria. Straight after a reader it runs on the reader's threads, as `filter` can't. */
export function selectRecords<R extends GenomicRecord>(criteria: SelectionCriteria): Stage<R> {
  if (Object.values(criteria).every((value) => value === undefined)) return (source) => source;
  if (criteria.genes === undefined && criteria.transcripts === undefined) return selectEach(criteria);
  return async function* (batches) {
    const { header, source } = await peekHeader(batches);
    if (header.textFormat !== 'gff3') return yield* selectEach<R>(criteria)(source);
    const { genes, transcripts, ...others } = criteria;
    let features = source as Source as Source<Feature>;
    if (genes !== undefined) features = withDescendants(features, createLevelTest('gene', genes));
    if (transcripts !== undefined) features = withDescendants(features, createLevelTest('transcript', transcripts));
    yield* selectEach<R>(others)(features as Source as Source<R>);
  };
}

const READ_CRITERIA = ['requireFlags', 'anyFlags', 'excludeFlags', 'minMappingQuality'];

function selectEach<R extends GenomicRecord>(criteria: SelectionCriteria): Stage<R> {
  const isOfReads = Object.entries(criteria).every(
    ([name, value]) => value === undefined || READ_CRITERIA.includes(name),
  );
  const fields = isOfReads ? ['flags', 'mappingQuality'] : undefined;
  return stepStage(selectStep, criteria, fields) as Stage<R, GenomicRecord> as Stage<R>;
}
