import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { hasGzipExtension } from '../../formatters/extensions.js';
import { formatFromExtension } from '../../formatters/registry.js';
import type { Output } from '../../io/open-sink.js';
import { UsageError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import type { WriteOptions } from '../../streams/writing/options.js';
import { Findings } from '../gather/findings.js';
import type { Gathering } from '../gather/gather.js';
import { gatherResult } from '../gather/gather-result.js';
import { emptyHeader } from '../gather/headers.js';
import { nameIncomplete } from '../gather/name-incomplete.js';
import type { ResultOutput } from '../gather/tables/outputs.js';
import { orHeaderAlone, writeOutputs } from '../gather/write-outputs.js';
import { nameOfOutput } from '../spec/collect.js';
import { SeamError } from '../spec/errors.js';
import type { Plan } from '../spec/plan.js';
import { checkWritable, takesLateLines } from './output.js';

export type CollectorWriting = Pick<WriteOptions, 'reference' | 'signal' | 'index'> & { readonly threads: number };

interface Collecting extends Omit<Gathering, 'plan' | 'findings'> {
  /** Resolves when no planned chunk is left to run. */
  readonly allFinished: () => Promise<void>;
}

export function checkCollectedFile(path: string): void {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new UsageError(`${path} is a folder. Give --collect a file`);
  checkWritable(path);
}

/**
 * Gathers the collected files beside the main output. Each is written whole under a hidden name, and waits there.
 * Await `ready` before the main output is made final, and call `end` after that, however it went.
 */
export class Collector {
  private readonly written: Promise<void>[] = [];
  private readonly ended: Promise<void>[] = [];
  private readonly findings: Findings[] = [];
  private readonly verdict = withResolvers();

  constructor(
    private readonly main: Findings,
    private readonly writing: CollectorWriting,
  ) {
    this.verdict.promise.catch(() => {});
  }

  /** `onFailure` is to stop the run, so that the other outputs don't wait for chunks in vain. */
  start(plan: Plan, { allFinished, ...gathering }: Collecting, onFailure: (error: unknown) => void): void {
    const name = nameOfOutput(plan) as string;
    const file = plan.settings.collectTo?.[plan.collected as number] as string;
    const warn = (message: string): void => this.main.warn(`${name}: ${message}`);
    const findings = new Findings(plan, warn);
    const written = withResolvers();
    const format = formatFromExtension(file);
    const { threads, index, ...writing } = this.writing;
    const beforeCommit = (): Promise<void> => {
      written.resolve();
      return this.verdict.promise;
    };
    const optionsFor = (header: Header): WriteOptions => ({
      ...writing,
      // A table stays as it is under any name.
      format: header.kind === 'line' ? 'lines' : undefined,
      index:
        index &&
        plan.settings.keep !== 'all' &&
        (format?.encoding !== 'text' || hasGzipExtension(file)) &&
        format !== undefined,
      onWarning: warn,
      beforeCommit,
    });
    async function* outputs(): AsyncGenerator<ResultOutput> {
      const whole = orHeaderAlone(gatherResult({ ...gathering, plan, findings }), async () =>
        emptyHeader(format?.name, undefined),
      );
      yield* nameIncomplete(
        whole,
        gathering.folder,
        plan,
        takesLateLines(file, format?.name) ? undefined : allFinished,
      );
      try {
        findings.conclude();
      } catch (error) {
        throw error instanceof SeamError ? new SeamError(`${name}: ${error.message}`) : error;
      }
    }
    const ended = writeOutputs(outputs(), file, optionsFor, threads);
    ended.catch(onFailure);
    this.findings.push(findings);
    this.ended.push(ended);
    this.written.push(Promise.race([written.promise, ended]));
    this.written.at(-1)?.catch(() => {});
  }

  /** Resolves when only renames are left to do. The main output's findings then have those of all. */
  async ready(): Promise<void> {
    await Promise.all(this.written);
    const known = new Set(this.main.incomplete.map(({ region }) => region));
    for (const { incomplete, seams } of this.findings) {
      this.main.incomplete.push(...incomplete.filter(({ region }) => !known.has(region) && known.add(region)));
      this.main.seams.include(seams);
    }
  }

  /** Makes the files final, or after an error takes them back. */
  async end(error?: unknown): Promise<void> {
    if (error === undefined) this.verdict.resolve();
    else this.verdict.reject(error);
    await Promise.allSettled(this.ended);
    if (error === undefined) await Promise.all(this.ended);
  }
}

/** As `Promise.withResolvers`, which Node 20 lacks. */
function withResolvers(): { promise: Promise<void>; resolve(): void; reject(error: unknown): void } {
  let settle = { resolve: (): void => {}, reject: (_: unknown): void => {} };
  const promise = new Promise<void>((resolve, reject) => {
    settle = { resolve, reject };
  });
  return { promise, ...settle };
}

export function checkApart(output: Output, collectTo: readonly string[] = []): void {
  if (typeof output !== 'string' || !collectTo.includes(resolve(output))) return;
  throw new UsageError(`${output}: --collect names the main output. Give each a file of its own`);
}
