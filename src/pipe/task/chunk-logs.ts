import { copyFileSync, existsSync, readdirSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { resolveFormat } from '../../formatters/registry.js';
import { cleanUpOnExit } from '../../io/cleanup.js';
import { makeFolder, removeAll, writeSmallFile } from '../../io/small-files.js';
import { systemCode } from '../../io/system-errors.js';
import { LociflowError } from '../../model/errors.js';
import type { ChunkId, Work } from '../spec/chunk.js';
import type { KeptFiles, ToolFailure } from '../spec/errors.js';
import type { WorkFolder } from '../workdir/folder.js';
import { linkSharedFiles } from '../workdir/shared-files.js';
import { inContainer } from './container/in-container.js';
import type { Fate, Logs, TaskContext } from './context.js';
import { invoke } from './invocation.js';
import { toRerunScript, withoutSecrets } from './rerun-script.js';
import { stageInputs } from './stage-inputs.js';

const FATES: readonly Fate[] = ['failed', 'left-short', 'refused'];
/** For each fate. A tool that fails everywhere would otherwise leave a copy of the whole input. */
const MOST_INPUTS_KEPT = 20;
const SCRIPT = 'rerun.sh';
const STDERR = 'stderr.log';

/** Where the attempts at one chunk write their stderr, and what is kept of those that fail. */
export class ChunkLogs implements Logs {
  private readonly logDir: string | undefined;
  private readonly parent: string;
  private attemptCount = 0;

  constructor(
    private readonly folder: WorkFolder,
    private readonly id: ChunkId,
    private readonly staging: string,
  ) {
    this.logDir = folder.plan.settings.logDir;
    this.parent = this.logDir ?? folder.at('failed');
  }

  /** Removes what earlier runs of the chunk left. */
  open(): void {
    makeFolder(this.parent);
    for (const suffix of ['log', ...FATES]) {
      for (let count = 1; existsSync(this.at(suffix, count)); count++) removeAll(this.at(suffix, count));
    }
  }

  beginAttempt(): string | undefined {
    this.attemptCount++;
    return this.keeps('failed') ? this.latestLog : undefined;
  }

  /** Call before the staging folder becomes the chunk's result. */
  removeDraft(): void {
    removeAll(join(this.staging, STDERR));
  }

  /** A fault in keeping them must not hide the tool's. */
  async keep(fate: Fate, work: Work, failure: ToolFailure, context: TaskContext): Promise<KeptFiles> {
    if (!this.keeps(fate)) {
      const options = fate === 'refused' ? '--log-dir DIR' : '--log-dir DIR or --work-dir DIR';
      return { footnote: `${options} keeps the chunk's input and whole stderr, with a script that runs it again` };
    }
    let count = 1;
    while (existsSync(this.at(fate, count))) count++;
    const path = this.at(fate, count);
    const cancelCleanUp = cleanUpOnExit(() => removeAll(path));
    try {
      const hasRoom = this.countInputs(fate) < MOST_INPUTS_KEPT;
      copyFileSync(this.latestLog, join(makeFolder(path), STDERR));
      if (hasRoom) await this.writeRerun(path, work, failure, context);
      return { stderrFile: join(path, STDERR), rerunScript: hasRoom ? join(path, SCRIPT) : undefined };
    } catch (error) {
      removeAll(path);
      if (!(error instanceof LociflowError) && systemCode(error) === undefined) throw error;
      return { footnote: `the chunk's input could not be kept: ${(error as Error).message}` };
    } finally {
      cancelCleanUp();
    }
  }

  private keeps(fate: Fate): boolean {
    const { temporary } = this.folder.plan;
    if (this.logDir !== undefined) return true;
    return fate === 'failed' ? temporary !== 'always' : fate === 'left-short' && temporary === undefined;
  }

  private get latestLog(): string {
    return this.logDir === undefined ? join(this.staging, STDERR) : this.at('log', this.attemptCount);
  }

  private at(suffix: string, count: number): string {
    return join(this.parent, `chunk-${this.id}${count > 1 ? `.${count}` : ''}.${suffix}`);
  }

  /** Of this run, which began when its plan was last written. */
  private countInputs(fate: Fate): number {
    const timeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    const start = timeOf(this.folder.at('plan.json'));
    const names = readdirSync(this.parent).filter((name) => name.endsWith(`.${fate}`));
    return names.filter((name) => timeOf(join(this.parent, name, SCRIPT)) >= start).length;
  }

  /** The input is written anew, since the tool may have changed its copy. */
  private async writeRerun(folder: string, work: Work, failure: ToolFailure, context: TaskContext): Promise<void> {
    const { plan, chunk } = context;
    const root = makeFolder(join(folder, 'files'));
    linkSharedFiles(plan.settings.files, root);
    const invocation = inContainer(
      invoke(withoutSecrets(plan), work, chunk, { scratch: folder, root }),
      plan,
      folder,
      root,
    );
    const bytes = await stageInputs(work, invocation, folder, context, () => {});
    const stdin = bytes && join(folder, `stdin${resolveFormat(plan.feeds[0]).extensions[0] ?? ''}`);
    if (bytes && stdin) await writeFile(stdin, bytes, { signal: context.signal });
    const planFile = plan.temporary === 'always' ? undefined : this.folder.at('plan.json');
    const script = join(folder, SCRIPT);
    writeSmallFile(script, toRerunScript({ plan, failure, invocation, folder, stdin, planFile }), 0o700);
  }
}
