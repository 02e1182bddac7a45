import type { Executor } from '../executors/executor.js';
import { Findings } from '../gather/findings.js';
import { gatherResult } from '../gather/gather-result.js';
import { emptyHeader } from '../gather/headers.js';
import { nameIncomplete } from '../gather/name-incomplete.js';
import type { ResultOutput } from '../gather/tables/outputs.js';
import { describeToolWarnings } from '../gather/tool-warnings.js';
import { orHeaderAlone } from '../gather/write-outputs.js';
import { buildReport } from '../report/build-report.js';
import type { Chunk } from '../spec/chunk.js';
import { listOutputPlans } from '../spec/collect.js';
import { FailedChunksError, IncompleteError, ToolError } from '../spec/errors.js';
import { Collector } from './collector.js';
import type { Writing } from './output.js';
import type { PlanWriter } from './plan-writer.js';
import { createRelease } from './release-chunks.js';
import type { RunSetup } from './resolve-options.js';
import { Scheduler } from './scheduler.js';

type Target = Pick<Writing, 'format' | 'takesLateLines'>;

/** A run from its first chunk to its report. Take its outputs, then call `end` however that went. */
export class Run {
  private readonly startedAt = Date.now();
  private readonly findings: Findings;
  private readonly collector: Collector;
  private readonly executor: Executor;
  private readonly scheduler: Scheduler;

  /** It takes over the plan writer. With `index`, collected files get one where they can have one. */
  constructor(
    private readonly planWriter: PlanWriter,
    private readonly setup: RunSetup,
    index = false,
  ) {
    this.findings = new Findings(listOutputPlans(planWriter.folder.plan)[0], setup.warn);
    const { threads, signal, reading } = setup;
    this.collector = new Collector(this.findings, { threads, signal, reference: reading.reference, index });
    this.findings.warnings.push(...planWriter.inputs.warnings);
    this.executor = setup.executorKind.create(setup.executorOptions);
    this.scheduler = new Scheduler(planWriter, this.executor, setup);
  }

  /** One at least. If the tool writes nothing at all, the header is one for the expected format, or else `format`. */
  async *outputs(target: Target = { format: undefined, takesLateLines: true }): AsyncGenerator<ResultOutput> {
    try {
      yield* this.gatherAll(target);
    } catch (error) {
      throw this.setup.keepGoing && error instanceof ToolError ? await this.runOthers(error) : error;
    }
  }

  private async runOthers(first: ToolError): Promise<FailedChunksError> {
    const failures = await this.scheduler.runAll();
    // It may be that of a run which mends or verifies a cut.
    if (!failures.some(({ place }) => place === first.place)) failures.push(first);
    this.planWriter.keepFolder();
    return new FailedChunksError(failures, this.planWriter.folder.path);
  }

  private async *gatherAll({ format, takesLateLines }: Target): AsyncGenerator<ResultOutput> {
    const { folder, inputs, isTemporary } = this.planWriter;
    const { scheduler, findings } = this;
    await this.verify();
    const [plan, ...collected] = listOutputPlans(folder.plan);
    const release = createRelease(1 + collected.length, (id) => {
      if (typeof id === 'number') this.planWriter.release(id);
      if (isTemporary) folder.discardRecords(id);
    });
    const allFinished = async (): Promise<void> => {
      const [failure] = await scheduler.runAll();
      if (failure !== undefined) throw failure;
    };
    // Under `keepGoing` the main output comes to throw a tool's failure too, and sees to it that the other chunks go on.
    const onFailure = (error: unknown): void => {
      if (!(this.setup.keepGoing && error instanceof ToolError)) scheduler.fail(error);
    };
    const shared = {
      folder,
      runChunk: scheduler.runChunk,
      signal: scheduler.signal,
      release,
      mendsAhead: this.setup.executorKind.isCluster,
    };
    for (const other of collected) {
      this.collector.start(other, { ...shared, chunks: scheduler.inOrder(), allFinished }, onFailure);
    }
    const outputs = gatherResult({ ...shared, plan, chunks: scheduler.inOrder(), findings });
    const whole = orHeaderAlone(outputs, async () => emptyHeader(folder.plan.settings.expect ?? format, inputs.header));
    yield* nameIncomplete(whole, folder, plan, takesLateLines ? undefined : allFinished);
    for (const line of describeToolWarnings(folder)) findings.warn(line);
    findings.conclude();
    await this.collector.ready();
    const advice = this.executor.advise?.(folder, this.startedAt);
    if (advice !== undefined) findings.warn(advice);
  }

  /** The cuts to compare are spread over the whole input, so all of it is planned first. */
  async verify(): Promise<void> {
    const { planWriter, scheduler, findings } = this;
    const scope = this.setup.verify;
    if (scope === undefined) return;
    const chunks: Chunk[] = [];
    for await (const chunk of planWriter.chunks(scheduler.signal)) chunks.push({ ...chunk, feeds: [] });
    const { verifyCuts } = await import('./verify/verify-cuts.js');
    const warn = (message: string): void => findings.warn(message);
    await verifyCuts(
      { folder: planWriter.folder, chunks, runChunk: scheduler.runChunk, signal: scheduler.signal },
      scope,
      warn,
    );
  }

  async end(error?: unknown): Promise<void> {
    try {
      await this.scheduler.stop().finally(() => this.collector.end(error));
      await this.setup.onReport?.(buildReport(this.planWriter.folder, this.findings, this.startedAt, error));
    } catch (later) {
      if (error === undefined) throw later;
    } finally {
      this.planWriter.close();
    }
    const { incomplete } = this.findings;
    if (error === undefined && this.setup.failIncomplete && incomplete.length > 0)
      throw new IncompleteError(incomplete);
  }
}
