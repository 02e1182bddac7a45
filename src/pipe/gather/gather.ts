import { DataError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import type { Warn } from '../../model/warnings.js';
import { withoutRepeats } from '../../model/warnings.js';
import type { ChunkId } from '../spec/chunk.js';
import { describeWork, ENDLESS } from '../spec/chunk.js';
import { ToolError } from '../spec/errors.js';
import { findUses } from '../spec/placeholders.js';
import type { Plan } from '../spec/plan.js';
import type { Attempt, FilteredOutput, Outcome } from '../spec/result.js';
import { timeOfAttempts } from '../spec/result.js';
import { hasPositions, hasSeams } from '../spec/settings.js';
import type { Derivation, RunChunk } from '../workdir/derive-chunk.js';
import { describeExtraRun } from '../workdir/derive-chunk.js';
import type { WorkFolder } from '../workdir/folder.js';
import { readOutcomes } from '../workdir/read-outcomes.js';
import { runDerived } from '../workdir/run-derived.js';
import type { ChunkOutput } from './assemble.js';
import { Assembler } from './assemble.js';
import type { Findings } from './findings.js';
import { HeaderUnion } from './headers.js';
import { createMendAhead } from './seams/mend-ahead.js';
import { Mender } from './seams/mender.js';
import type { Segment, ToolRun } from './segment.js';
import { endingAt, selectOwned, startingAt } from './segment.js';
import { withTrueOrder } from './sort-order.js';

export interface Gathering {
  readonly folder: WorkFolder;
  /** The folder's, or one with other settings. */
  readonly plan: Plan;
  /** Finished chunks, in order. */
  readonly chunks: AsyncIterable<ChunkId> | Iterable<ChunkId>;
  readonly findings: Findings;
  /** Without it a seam is mended only if that is free, or if the folder has the run for it. */
  readonly runChunk?: RunChunk;
  /** Hears of each chunk whose input and output are no longer needed, and of the last planned one that it is made from. */
  readonly release?: (id: ChunkId, last: number) => void;
  /** For a cluster, where each run waits for a queue. */
  readonly mendsAhead?: boolean;
  /** For a sample: its first and last chunk own all that lies beyond them. */
  readonly isOpenEnded?: boolean;
  /** Whether the result is to be compared with another, and not written. */
  readonly isCompared?: boolean;
  /** Hears of each run of a planned chunk that counts, before any of its output is given. */
  readonly onRun?: (run: ToolRun) => void;
  /** For what runs after the chunks. */
  readonly signal?: AbortSignal;
}

/** The result of the chunks. It yields nothing if the tool never wrote anything. Conclude the findings after it. */
export async function* gather(gathering: Gathering): AsyncGenerator<ChunkOutput> {
  const { folder, plan, findings, release } = gathering;
  const { settings, sortOrder } = plan;
  const warn = withoutRepeats((message) => findings.warn(message));
  const headers = new HeaderUnion((header) => withTrueOrder(header, sortOrder, settings.keep, warn));
  const assembler = new Assembler(headers, settings.keep === 'clip');
  /** By id, the last planned chunk that each was made from. */
  const taken = new Map<ChunkId, number>();
  const planned = readSegments(gathering, taken, warn);
  const rules = { ...settings, fedKind: findUses(settings).seeks ? undefined : plan.kind };
  const { runChunk, mendsAhead } = gathering;
  const mendAhead = runChunk && mendsAhead ? createMendAhead(folder, plan.collected, rules, runChunk) : undefined;
  const mender = new Mender({
    rules,
    next: async () => (await planned.next()).value,
    async rerun(derivation) {
      await mendAhead?.(derivation.last);
      return rerun(gathering, derivation, taken);
    },
    log: findings.seams,
  });
  const isMended = hasSeams(settings);
  // The records wait for their seams, and the header need not.
  const first = isMended ? await mender.peek() : undefined;
  if (first !== undefined && hasHeader(first.run.outcome)) {
    await headers.add(first.run.outcome.output.kept).catch((error) => blameTool(error, folder, first.run));
    yield { header: headers.header as Header, records: [] };
  }
  for await (const segment of isMended ? mender.run() : asTheyAre(planned)) {
    const firstNeeded = isMended ? mender.firstNeeded : segment.run.first;
    for (const [id, last] of taken) if (last < firstNeeded && taken.delete(id)) release?.(id, last);
    const { outcome } = segment.run;
    if (!hasHeader(outcome)) {
      yield* assembler.flush(false);
      continue;
    }
    const ownHeader = await headers.add(outcome.output.kept).catch((error) => blameTool(error, folder, segment.run));
    const { slice, count } = await selectOwned(segment, settings.keep === 'clip');
    findings.seams.addedRecords += count;
    yield* assembler.add(segment, slice, ownHeader);
  }
  yield* assembler.flush(true);
}

/** A tool that was stopped may have written half of its header. */
function hasHeader(outcome: Outcome): outcome is Outcome & { readonly output: FilteredOutput } {
  return outcome.output !== undefined && (outcome.status !== 'partial' || outcome.output.writtenRecords > 0);
}

/** For each chunk, the segments of its runs that count. */
async function* readSegments(
  { folder, plan, chunks, findings, isOpenEnded, onRun }: Gathering,
  taken: Map<ChunkId, number>,
  warn: Warn,
): AsyncGenerator<Segment[], undefined> {
  const { settings } = plan;
  const ids = isOpenEnded ? [...(chunks as Iterable<ChunkId>)] : undefined;
  for await (const id of ids ?? chunks) {
    const { number, tries } = folder.readResult(id);
    const outcomes = readOutcomes(folder, id, plan.collected);
    taken.set(id, number);
    findings.seams.plannedMilliseconds += timeOfAttempts(tries);
    const segments: Segment[] = [];
    for (const outcome of outcomes) {
      const isOptional =
        outcome.spans.length === 0 && outcome.isUnplaced && (settings.keep !== 'all' || findUses(settings).region);
      if (isOptional && !wantsUnplaced(outcome, findings)) continue;
      await findings.add(number, outcome);
      findings.seams.addedRecords -= outcome.output?.keptRecords ?? 0;
      outcome.warnings?.forEach(warn);
      let segment: Segment = { run: { id, first: number, last: number, outcome }, spans: outcome.spans };
      onRun?.(segment.run);
      const isOpen = ids !== undefined && outcome.spans.length > 0 && settings.keep !== 'all';
      if (isOpen && id === ids[0] && outcome === outcomes[0]) segment = startingAt(segment, -ENDLESS);
      // A span without an end would take what lies past its last target.
      const isOpenAtEnd = isOpen && outcome.spans.at(-1)?.targets === undefined;
      if (isOpenAtEnd && id === ids.at(-1) && outcome === outcomes.at(-1)) segment = endingAt(segment, ENDLESS);
      segments.push(segment);
    }
    yield segments;
  }
  return undefined;
}

async function* asTheyAre(planned: AsyncIterable<Segment[]>): AsyncGenerator<Segment> {
  for await (const segments of planned) yield* segments;
}

async function rerun(
  { folder, plan, findings, runChunk }: Gathering,
  derivation: Derivation,
  taken: Map<ChunkId, number>,
): Promise<ToolRun | undefined> {
  const { name: id, first, last } = derivation;
  if (runChunk !== undefined) await runDerived(folder, derivation, runChunk);
  else if (!folder.isFinished(id)) return undefined;
  taken.set(id, last);
  const [outcome] = readOutcomes(folder, id, plan.collected);
  findings.addRerun(describeExtraRun(folder, id), outcome);
  return { id, first, last, outcome };
}

/** A caller has nothing to add for unplaced reads, and may well have refused the region `*`. */
function wantsUnplaced({ failure, output }: Outcome, findings: Findings): boolean {
  const { kind } = findings;
  if (output?.heading !== undefined && output.keptRecords > 0) return true;
  if (kind === 'variant' || kind === 'feature') return false;
  if (failure === undefined) return true;
  if (kind === undefined || hasPositions(kind)) throw new ToolError(failure);
  findings.warn(`${failure.place}: the tool refused the region *, so the unplaced reads are left out`);
  return false;
}

export function blameTool(error: unknown, folder: WorkFolder, { id, outcome }: ToolRun): never {
  if (!(error instanceof DataError)) throw error;
  const { command, stderr } = folder.readResult(id).tries.at(-1) as Attempt;
  const reason = `the tool's output can't join that of the other chunks: ${error.reason.replaceAll('one input', 'one chunk')}`;
  throw new ToolError({ place: `chunk ${id} (${describeWork(outcome)})`, reason, command, stderr });
}
