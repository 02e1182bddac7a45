import type { RecordKind } from '../../../model/record.js';
import { Findings } from '../../gather/findings.js';
import { gatherResult } from '../../gather/gather-result.js';
import { toBatches } from '../../gather/write-outputs.js';
import type { Chunk, ChunkId } from '../../spec/chunk.js';
import { withOverrides } from '../../spec/overrides.js';
import type { ExtraRun } from '../../spec/report.js';
import type { Settings } from '../../spec/settings.js';
import type { Derivation } from '../../workdir/derive-chunk.js';
import { deriveChunk, describeExtraRun } from '../../workdir/derive-chunk.js';
import type { Comparison } from './compare-results.js';
import { compareResults } from './compare-results.js';
import type { PlannedRun, Sample } from './sample.js';
import { deriveUncut } from './sample.js';

/** Runs samples cut and uncut, and compares the two. */
export class Verifier {
  private readonly started = new Map<ChunkId, Promise<void>>();

  constructor(private readonly planned: PlannedRun) {}

  get runs(): ExtraRun[] {
    const { folder } = this.planned;
    const names = [...this.started.keys()].filter((id) => typeof id === 'string' && folder.isFinished(id));
    return names.map((name) => describeExtraRun(folder, name as string));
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

  private async compareRuns(
    uncut: readonly Derivation[],
    cut: readonly (Derivation | number)[],
    overrides: Partial<Settings>,
    { isOpenEnded = true, checksSeams = false } = {},
  ): Promise<Comparison | undefined> {
    const { folder } = this.planned;
    const sides = [uncut, cut].map((side) => side.map((chunk) => (typeof chunk === 'number' ? chunk : chunk.name)));
    await settleAll([...uncut, ...cut].map((chunk) => this.run(chunk)));
    const statuses = sides.flat().flatMap((id) => folder.readResult(id).pieces.map(({ status }) => status));
    if (statuses.includes('partial') || statuses.includes('skipped')) return undefined;
    const plan = withOverrides(folder.plan, overrides);
    const findings = sides.map(() => new Findings(plan, () => {}));
    // A bridge is derived with the plan's own settings, so under others none is run.
    const runChunk = checksSeams ? undefined : (id: ChunkId): Promise<void> => this.run(id);
    const [ours, theirs] = sides.map((chunks, at) =>
      toBatches(gatherResult({ folder, plan, chunks, findings: findings[at], runChunk, isOpenEnded }), 1),
    );
    const comparison = await compareResults(ours, theirs, plan.settings);
    const isLossy = checksSeams && findings[1].disagreements.some(({ cause }) => cause !== 'unseen');
    return isLossy ? { ...comparison, difference: { fields: [] } } : comparison;
  }

  private run(chunk: Derivation | ChunkId): Promise<void> {
    const { folder, runChunk } = this.planned;
    const id = typeof chunk === 'object' ? chunk.name : chunk;
    const start = async (): Promise<void> => {
      if (typeof chunk === 'object' && !folder.isFinished(id)) await deriveChunk(folder, chunk);
      await runChunk(id);
    };
    const run = this.started.get(id) ?? start();
    this.started.set(id, run);
    return run;
  }
}

/** As `Promise.all`, but nothing is still running when it rejects. */
export async function settleAll<T>(promises: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}
