import { LociflowError } from '../../model/errors.js';
import { plural } from '../../model/plural.js';
import { quoteWord } from '../../model/quote-word.js';
import type { Incomplete } from './incomplete.js';

/** What is left of a failed chunk, to look into it by hand. */
export interface KeptFiles {
  readonly stderrFile?: string;
  readonly rerunScript?: string;
  /** Why there is nothing, or which option keeps it. */
  readonly footnote?: string;
}

export interface ToolFailure extends KeptFiles {
  readonly reason: string;
  /** The chunk and its region, for people. */
  readonly place: string;
  readonly command: string;
  /** The end of what the tool wrote there. */
  readonly stderr: string;
}

const STDERR_LINES_SHOWN = 12;

/** The tool failed on a chunk, or wrote something that can't be used. */
export class ToolError extends LociflowError {
  readonly code: string = 'TOOL_FAILED';
  readonly exitStatus: number = 3;
  readonly reason: string;
  readonly place: string;
  readonly command: string;
  readonly stderr: string;
  /** The path of the tool's whole stderr, if it was kept in `logDir` or `workDir`. */
  readonly stderrFile?: string;
  /** The path of a script there that runs the tool again on the chunk's input. */
  readonly rerunScript?: string;
  /** @internal */
  override readonly footnote?: string;

  // The public signature stays spelled as it was released.
  constructor({ reason, place, command, stderr }: ToolFailure);
  constructor({ reason, place, command, stderr, stderrFile, rerunScript, footnote }: ToolFailure) {
    const tail = stderr.trim() === '' ? [] : stderr.trimEnd().split('\n').slice(-STDERR_LINES_SHOWN);
    const lines = [`${place}: ${reason}`, `  command: ${command}`, ...tail.map((line) => `  stderr: ${line}`)];
    if (stderrFile !== undefined) lines.push(`  whole stderr: ${quoteWord(stderrFile)}`);
    if (rerunScript !== undefined) lines.push(`  run it again: ${quoteWord(rerunScript)}`);
    super(lines.join('\n'));
    this.stderrFile = stderrFile;
    this.rerunScript = rerunScript;
    this.footnote = footnote;
    this.reason = reason;
    this.place = place;
    this.command = command;
    this.stderr = stderr;
  }
}

export class TimeoutError extends ToolError {
  override readonly code: string = 'TIMED_OUT';
  override readonly exitStatus: number = 124;
}

/** Under `keepGoing`, all other chunks have run. Its other fields are those of the first failure. */
export class FailedChunksError extends ToolError {
  /** In the order of the chunks. */
  readonly failures: readonly ToolError[];
  /** The folder that `resume` completes. */
  readonly workDir: string;

  constructor(failures: readonly ToolError[], workDir: string) {
    super(failures[0]);
    this.failures = failures;
    this.workDir = workDir;
    const list = failures.map(({ place, reason, rerunScript, stderrFile }) => {
      const kept = rerunScript ?? stderrFile;
      return `  ${place}: ${reason}${kept === undefined ? '' : `. See ${quoteWord(kept)}`}`;
    });
    const advice = `To complete the run, repeat the command with --work-dir ${quoteWord(workDir)} --resume`;
    const count = `${plural(failures.length, 'chunk')} failed, and all others have finished:`;
    this.message = [this.message, count, ...list, advice].join('\n');
  }
}

/** Under `failIncomplete`: the output is written, and timeouts left it short. */
export class IncompleteError extends LociflowError {
  readonly code: string = 'INCOMPLETE';
  readonly exitStatus: number = 5;

  constructor(readonly incomplete: readonly Incomplete[]) {
    const where = `${plural(incomplete.length, 'region')} timed out, first ${incomplete[0].region}`;
    super(`the output is incomplete: ${where}. Raise --timeout; with --work-dir and --resume only those run again`);
  }
}

/** Neighbouring chunks disagree about what lies near the cut between them. */
export class SeamError extends LociflowError {
  readonly code: string = 'SEAMS_DISAGREE';
  readonly exitStatus: number = 4;
}
