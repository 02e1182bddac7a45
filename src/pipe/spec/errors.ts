import { LociflowError } from '../../model/errors.js';

export interface ToolFailure {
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

  constructor({ reason, place, command, stderr }: ToolFailure) {
    const tail = stderr.trim() === '' ? [] : stderr.trimEnd().split('\n').slice(-STDERR_LINES_SHOWN);
    super([`${place}: ${reason}`, `  command: ${command}`, ...tail.map((line) => `  stderr: ${line}`)].join('\n'));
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

/** Neighbouring chunks disagree about what lies near the cut between them. */
export class SeamError extends LociflowError {
  readonly code: string = 'SEAMS_DISAGREE';
  readonly exitStatus: number = 4;
}
