import { plural } from '../../../model/plural.js';
import { quoteWord } from '../../../model/quote-word.js';
import type { Warn } from '../../../model/warnings.js';
import { describeWork } from '../../spec/chunk.js';
import { SeamError, ToolError } from '../../spec/errors.js';
import { findUses } from '../../spec/placeholders.js';
import type { Verification } from '../../spec/report.js';
import { hasPositions } from '../../spec/settings.js';
import type { Cure } from './cure.js';
import { listCures } from './cures.js';
import type { PlannedRun, Sample } from './sample.js';
import { deriveUncut, sampleAll, sampleCuts } from './sample.js';
import { listTableCures } from './table-cures.js';
import { settleAll, Verifier } from './verifier.js';

const LONGEST_SHOWN = 400;

/** Compares uncut runs of the tool with gathered ones, and notes the verdict in the folder. It throws if they differ. */
export async function verifyCuts(planned: PlannedRun, scope: Verification['scope'], warn: Warn): Promise<void> {
  const { folder } = planned;
  const verifier = new Verifier(planned);
  const samples = await chooseSamples(planned, scope, verifier);
  const comparisons = await settleAll(samples.map((sample) => verifier.compare(sample)));
  const regions = samples.flatMap((sample, at) =>
    comparisons[at] === undefined ? [] : describeSample(sample, planned),
  );
  const records = comparisons.reduce((sum, comparison) => sum + (comparison?.records ?? 0), 0);
  const note = (found: Pick<Verification, 'verdict' | 'difference' | 'cure'>): void =>
    folder.writeVerification({ scope, regions, records, ...found, runs: verifier.runs });
  const bad = samples.find((_, at) => comparisons[at]?.difference !== undefined);
  if (bad === undefined) {
    note({ verdict: regions.length > 0 ? 'same' : 'unchecked' });
    if (regions.length < samples.length)
      warn(`--verify could not compare ${plural(samples.length - regions.length, 'region')}, where the tool timed out`);
    return;
  }
  const difference = comparisons[samples.indexOf(bad)]?.difference as Difference;
  const place = [difference.output ?? [], describeSample(bad, planned)].flat().join(' of ');
  note({ verdict: 'different', difference });
  // The causes are looked for where that is cheap.
  const pair = scope === 'sample' ? bad : await findBadCut(planned, verifier);
  const unstable = (await verifier.compareWithItself(pair ?? bad))?.difference;
  if (unstable !== undefined) {
    note({ verdict: 'unstable', difference: unstable });
    const advice = adviseIgnoring(unstable) ?? 'Give it a fixed seed and one thread, if it has such options';
    const lines = showSides(unstable, 'first run', 'second run');
    throw new SeamError(
      [
        `the tool differs from itself: two runs on the same input gave other results, in ${place}`,
        ...lines,
        advice,
      ].join('\n'),
    );
  }
  const cure = pair && (await findCure(pair, planned, verifier));
  note({ verdict: 'different', difference, cure });
  const kind = await verifier.findKind(bad[0]);
  const { keep, mend } = folder.plan.settings;
  // It can't be tried as the cures are: on two chunks its reruns may grow to be the uncut run, and then any tool agrees.
  const mayTryAuto = keep !== 'all' && mend !== 'fields' && kind !== undefined && hasPositions(kind);
  const mayReduce = kind === 'line' && folder.plan.settings.reduce === undefined;
  const orReduce = mayReduce ? '. If a script can join its outputs, give that as --reduce' : '';
  const advice =
    cure === undefined ? adviseSerial(difference, bad, mayTryAuto) + orReduce : adviseCure(cure, mayTryAuto);
  const lines = showSides(difference, 'uncut', 'gathered');
  throw new SeamError([`the cuts change the result, in ${place}`, ...lines, advice].join('\n'));
}

type Difference = NonNullable<Verification['difference']>;

async function chooseSamples(
  { folder, chunks }: PlannedRun,
  scope: Verification['scope'],
  verifier: Verifier,
): Promise<Sample[]> {
  const { settings } = folder.plan;
  const { oneRegion, region } = findUses(settings);
  if (scope === 'sample') return sampleCuts(chunks, oneRegion);
  // As in gathering, unplaced reads count only for a tool that writes reads, or whose output is all kept.
  const hasBoth = chunks[0].spans.length > 0 && chunks.some(({ isUnplaced }) => isUnplaced);
  const takesUnplaced =
    !hasBoth ||
    (!region &&
      ([settings, ...(settings.collect ?? [])].some(({ keep }) => keep === 'all') ||
        (await verifier.findKind(chunks[0])) === 'alignment'));
  return sampleAll(takesUnplaced ? chunks : chunks.filter(({ isUnplaced }) => !isUnplaced), oneRegion);
}

async function findBadCut({ folder, chunks }: PlannedRun, verifier: Verifier): Promise<Sample | undefined> {
  const pairs = sampleCuts(chunks, findUses(folder.plan.settings).oneRegion);
  const comparisons = await settleAll(pairs.map((pair) => verifier.compare(pair)));
  return pairs.find((_, at) => comparisons[at]?.difference !== undefined);
}

async function findCure(pair: Sample, planned: PlannedRun, verifier: Verifier): Promise<string | undefined> {
  const others = sampleCuts(planned.chunks, findUses(planned.folder.plan.settings).oneRegion);
  const pairs = [pair, ...others.filter(([first]) => first !== pair[0])];
  const forTables = await listTableCures(await verifier.findOutcomes(pair), planned.folder.plan.settings);
  for (const { option, overrides } of [...listCures(pair, planned, await verifier.findKind(pair[0])), ...forTables]) {
    if (await cures(pairs, overrides, verifier)) return option;
  }
  return undefined;
}

/** On one cut an option may agree by chance, so it has to on all of them. */
async function cures(pairs: readonly Sample[], overrides: Cure['overrides'], verifier: Verifier): Promise<boolean> {
  let records = 0;
  for (const pair of pairs) {
    const comparison = await verifier.compareUnder(pair, overrides).catch((error) => {
      if (!(error instanceof ToolError)) throw error;
    });
    if (!comparison || comparison.difference !== undefined) return false;
    records += comparison.records;
  }
  return records > 0;
}

function describeSample(sample: Sample, { chunks }: PlannedRun): string {
  const records = sample.reduce((sum, chunk) => sum + chunk.records, 0);
  return describeWork({ ...sample[0], spans: deriveUncut(sample, chunks).spans, records });
}

function showSides({ uncut, gathered, fields }: Difference, first: string, second: string): string[] {
  const show = (text: string | undefined): string =>
    text === undefined
      ? '(no such record)'
      : `${text.slice(0, LONGEST_SHOWN).replace(/[^\P{Cc}\t]/gu, '?')}${text.length > LONGEST_SHOWN ? '…' : ''}`;
  const width = Math.max(first.length, second.length) + 2;
  const lines = [`${`${first}:`.padEnd(width)}${show(uncut)}`, `${`${second}:`.padEnd(width)}${show(gathered)}`];
  return [...lines, ...(fields.length > 0 ? [`they differ in ${fields.join(', ')}`] : [])].map((line) => `  ${line}`);
}

function adviseIgnoring({ fields }: Difference): string | undefined {
  return fields.length === 0
    ? undefined
    : `If those fields don't matter, give --ignore-fields ${quoteWord(fields.join(','))}`;
}

function adviseCure(cure: string, mayTryAuto: boolean): string {
  const found = `With ${cure} the two agree there`;
  if (!cure.startsWith('--flank ')) return `${found}. Run again with that`;
  const advice = mayTryAuto
    ? 'Run again with --flank auto, which widens each seam that differs, or check that flank with --verify-all'
    : 'Run again with that, and check it with --verify-all';
  return `${found}, but it was tried only at the sampled cuts, and others may need more. ${advice}`;
}

function adviseSerial(difference: Difference, [{ spans }]: Sample, mayTryAuto: boolean): string {
  const orAuto = mayTryAuto ? '. Try --flank auto, which widens each seam that differs. If that fails too,' : ':';
  const verdict =
    spans.length === 0
      ? "This tool can't be cut: its result depends on which records it gets together. Run it serially"
      : `No fixed flank or --keep mode that was tried makes them agree${orAuto} this tool can't be cut. Run it serially, or with --chunk-size contig if it takes each contig by itself`;
  return [verdict, adviseIgnoring(difference) ?? []].flat().join('. ');
}
