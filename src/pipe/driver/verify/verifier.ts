import type { RecordKind } from '../../../model/record.js';
import { Findings } from '../../gather/findings.js';
import { gather } from '../../gather/gather.js';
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
  async compare(sample: Sample, overrides?: Derivation['overrides']): Promise<Comparison | undefined> {
    const { chunks } = this.planned;
    const cut = sample.map((chunk) =>
      overrides === undefined ? chunk.number : deriveUncut([chunk], chunks, overrides),
    );
    // A flank that is given turns mending off.
    return this.compareRuns(
      [deriveUncut(sample, chunks, overrides)],
      cut,
      overrides === undefined ? {} : { ...overrides, mend: 'off' },
    );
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
  ): Promise<Comparison | undefined> {
    const { folder } = this.planned;
    const sides = [uncut, cut].map((side) => side.map((chunk) => (typeof chunk === 'number' ? chunk : chunk.name)));
    await settleAll([...uncut, ...cut].map((chunk) => this.run(chunk)));
    const statuses = sides.flat().flatMap((id) => folder.readResult(id).pieces.map(({ status }) => status));
    if (statuses.includes('partial') || statuses.includes('skipped')) return undefined;
    const plan = withOverrides(folder.plan, overrides);
    const [ours, theirs] = sides.map((chunks) => {
      const findings = new Findings(plan, () => {});
      return toBatches(
        gather({ folder, plan, chunks, findings, runChunk: (id) => this.run(id), isOpenEnded: true }),
        1,
      );
    });
    return compareResults(ours, theirs, plan.settings);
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
