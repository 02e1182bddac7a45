import type { RecordKind } from '../../../model/record.js';
import { Findings } from '../../gather/findings.js';
import { gatherResult } from '../../gather/gather-result.js';
import { toBatches } from '../../gather/write-outputs.js';
import type { Chunk, ChunkId } from '../../spec/chunk.js';
import { listOutputPlans, nameOfOutput } from '../../spec/collect.js';
import { withOverrides } from '../../spec/overrides.js';
import type { ExtraRun } from '../../spec/report.js';
import type { Outcome } from '../../spec/result.js';
import type { Settings } from '../../spec/settings.js';
import type { Derivation } from '../../workdir/derive-chunk.js';
import { describeExtraRun } from '../../workdir/derive-chunk.js';
import { readOutcomes } from '../../workdir/read-outcomes.js';
import { runDerived } from '../../workdir/run-derived.js';
import type { Comparison } from './compare-results.js';
import { compareResults } from './compare-results.js';
import type { PlannedRun, Sample } from './sample.js';
import { deriveUncut } from './sample.js';

/** Runs samples cut and uncut, and compares the two. */
export class Verifier {
  private readonly started = new Map<ChunkId, Promise<void>>();
  private readonly derived = new Set<string>();

  constructor(private readonly planned: PlannedRun) {}

  get runs(): ExtraRun[] {
    const { folder } = this.planned;
    return [...this.derived].filter((name) => folder.isFinished(name)).map((name) => describeExtraRun(folder, name));
  }

  /** Undefined if a timeout left either side short. */
  compare(sample: Sample): Promise<Comparison | undefined> {
    return this.compareRuns(
      [deriveUncut(sample, this.planned.chunks)],
      sample.map(({ number }) => number),
      {},
    );
  }

  /**
   * The same under other settings, which fail if a seam disagrees. A wider flank is held against a yet wider one, since
   * with one flank on both sides the two may just have seen the same records.
   */
  compareUnder(sample: Sample, overrides: NonNullable<Derivation['overrides']>): Promise<Comparison | undefined> {
    const { chunks, folder } = this.planned;
    const isWider = overrides.keep === folder.plan.settings.keep;
    const uncut = deriveUncut(
      sample,
      chunks,
      isWider ? { ...overrides, flank: 4 * (overrides.flank ?? 0) } : overrides,
    );
    const cut = sample.map((chunk) => deriveUncut([chunk], chunks, overrides));
    return this.compareRuns([uncut], cut, { ...overrides, mend: 'off' }, { isOpenEnded: !isWider, checksSeams: true });
  }

  /** Whether the tool gives the same twice. */
  async compareWithItself(sample: Sample): Promise<Comparison | undefined> {
    const [first, second] = ['', 'again'].map((suffix) => deriveUncut(sample, this.planned.chunks, undefined, suffix));
    return this.compareRuns([first], [second], {});
  }

  /** The kind of the records that the tool writes for a chunk. */
  async findKind({ number }: Chunk): Promise<RecordKind | undefined> {
    await this.run(number);
    return this.planned.folder.readResult(number).pieces.find(({ output }) => output)?.output?.kind;
  }

  /** Of the main output. */
  async findOutcomes(sample: Sample): Promise<Outcome[]> {
    await settleAll(sample.map(({ number }) => this.run(number)));
    return sample.flatMap(({ number }) => readOutcomes(this.planned.folder, number));
  }

  private async compareRuns(
    uncut: readonly Derivation[],
    cut: readonly (Derivation | number)[],
    overrides: Partial<Settings>,
    { isOpenEnded = true, checksSeams = false } = {},
  ): Promise<Comparison | undefined> {
    const { folder } = this.planned;
    const sides = [uncut, cut].map((side) => side.map((chunk) => (typeof chunk === 'number' ? chunk : chunk.name)));
    await settleAll([...uncut, ...cut].map((chunk) => this.run(chunk)));
    const plans = listOutputPlans(withOverrides(folder.plan, overrides));
    const outcomes = plans.flatMap(({ collected }) =>
      sides.flat().flatMap((id) => readOutcomes(folder, id, collected)),
    );
    if (outcomes.some(({ status }) => status === 'partial' || status === 'skipped')) return undefined;
    // A bridge is derived with the plan's own settings, so under others none is run.
    const runChunk = checksSeams ? undefined : (id: ChunkId): Promise<void> => this.start(id);
    let records = 0;
    for (const plan of plans) {
      const findings = sides.map(() => new Findings(plan, () => {}));
      const [ours, theirs] = sides.map((chunks, at) =>
        toBatches(
          gatherResult({
            folder,
            plan,
            chunks,
            findings: findings[at],
            runChunk,
            isOpenEnded,
            isCompared: true,
            signal: this.planned.signal,
          }),
          1,
        ),
      );
      const comparison = await compareResults(ours, theirs, plan.settings);
      const isLossy = checksSeams && findings[1].disagreements.some(({ cause }) => cause !== 'unseen');
      const difference = comparison.difference ?? (isLossy ? { fields: [] } : undefined);
      records += comparison.records;
      if (difference !== undefined) return { records, difference: { ...difference, output: nameOfOutput(plan) } };
    }
    return { records };
  }

  private run(chunk: Derivation | ChunkId): Promise<void> {
    if (typeof chunk !== 'object') return this.start(chunk);
    this.derived.add(chunk.name);
    return runDerived(this.planned.folder, chunk, (id) => this.start(id));
  }

  private start(id: ChunkId): Promise<void> {
    const run = this.started.get(id) ?? this.planned.runChunk(id);
    this.started.set(id, run);
    return run;
  }
}

/** As `Promise.all`, but nothing is still running when it rejects. */
export async function settleAll<T>(promises: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}
