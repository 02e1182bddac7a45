import { availableCores } from '../io/threads/thread-count.js';
import { checkWholeNumbers } from '../model/check-options.js';
import { emitWarning } from '../model/warnings.js';
import { Findings } from './gather/findings.js';
import { gather, type Portion } from './gather/gather.js';
import { emptyHeader } from './gather/headers.js';
import { describeIdleWorkers } from './idle-workers.js';
import type { Inputs } from './inputs.js';
import { Job } from './job.js';
import { createLocalExecutor } from './local-executor.js';
import type { PipeOptions, PipeRunOptions } from './options.js';
import { buildReport } from './report.js';
import { Schedule } from './schedule.js';
import { SlurmExecutor } from './slurm/slurm-executor.js';

/** The cores are for the tools, and each thread costs memory. */
const MOST_THREADS = 4;

export function countThreads({ jobs }: PipeRunOptions): number {
  checkWholeNumbers({ jobs }, 1);
  return Math.min(jobs ?? MOST_THREADS, availableCores(), MOST_THREADS);
}

/** A run from its first chunk to its report. Take its portions, then call `end` however that went. */
export class Run {
  private readonly startedAt = Date.now();
  private readonly findings: Findings;
  private readonly schedule: Schedule;
  private readonly jobs: number;

  private constructor(
    private readonly job: Job,
    private readonly options: PipeRunOptions,
  ) {
    this.jobs = options.jobs ?? availableCores();
    this.findings = new Findings(job.folder.plan, options.onWarning ?? emitWarning);
    this.schedule = new Schedule(
      job,
      options.executor === 'slurm' ? new SlurmExecutor(options) : createLocalExecutor(this.jobs, countThreads(options)),
      options,
    );
  }

  /** It takes over the inputs. */
  static async start(inputs: Inputs, options: PipeOptions & PipeRunOptions): Promise<Run> {
    return new Run(await Job.open(inputs, options), options);
  }

  /** One at least. If the tool writes nothing at all, the header is one for the expected format, or else `format`. */
  async *portions(format?: string): AsyncGenerator<Portion> {
    const { job, findings } = this;
    let isEmpty = true;
    for await (const portion of gather(job.folder, this.schedule.inOrder(), findings, job.isTemporary)) {
      isEmpty = false;
      yield portion;
    }
    if (isEmpty)
      yield { header: emptyHeader(job.folder.plan.settings.expect ?? format, job.inputs.header), records: [] };
    const advice =
      this.options.executor !== 'slurm' && describeIdleWorkers(job.folder, this.jobs, this.startedAt, Date.now());
    if (advice) findings.warn(advice);
  }

  async end(error?: unknown): Promise<void> {
    try {
      await this.schedule.stop();
      await this.options.onReport?.(buildReport(this.job.folder, this.findings, this.startedAt, error));
    } catch (later) {
      if (error === undefined) throw later;
    } finally {
      this.job.close();
    }
  }
}
