import type { Region } from '../../model/region.js';
import type { Incomplete } from './incomplete.js';
import type { Attempt } from './result.js';
import type { Settings } from './settings.js';

/** What happened in a run. Positions are 0-based and half-open, and times are milliseconds since 1970. */
export interface PipeReport {
  /** It goes up when a field is removed or changes its meaning. */
  readonly version: 1;
  readonly status: 'complete' | 'incomplete' | 'failed';
  readonly error?: string;
  readonly command: string;
  readonly inputs: readonly string[];
  /** Without the values of `env`, which may be secret. */
  readonly options: Omit<Settings, 'env'> & { readonly env: readonly string[] };
  readonly startedAt: number;
  readonly endedAt: number;
  /** Those that the chunks cover, in order. */
  readonly contigs: readonly { readonly name: string; readonly length: number }[];
  readonly chunks: readonly ChunkReport[];
  readonly incomplete: readonly Incomplete[];
  readonly seams: { readonly compared: number; readonly disagreements: readonly SeamDisagreement[] };
  /** Absent unless a seam was mended, or the tool was run to mend one. */
  readonly mending?: Mending;
  /** Absent without `verify`. */
  readonly verification?: Verification;
  /** Absent if no tool's memory was measured. */
  readonly memory?: MemoryUse;
  readonly warnings: readonly string[];
}

/** In bytes. */
export interface MemoryUse {
  /** The most that any run of the tool took. */
  readonly peak: number;
  /** A value for the option `memory`. */
  readonly suggested: number;
}

export interface ChunkReport {
  readonly number: number;
  /** For people. */
  readonly region: string;
  /** Its cores, one for each contig. None for a chunk of records. */
  readonly regions: readonly Region[];
  readonly status: 'complete' | 'incomplete' | 'failed' | 'not-run';
  /** The records that start in its cores, counted once it has run, and their size when inflated. */
  readonly inputRecords: number | undefined;
  readonly inputBytes: number;
  readonly outputRecords: number;
  /** The greatest of its attempts', in bytes, and their CPU time in all, in milliseconds. */
  readonly peakMemory?: number;
  readonly cpuTime?: number;
  /** With those of earlier runs in the same work folder. */
  readonly tries: readonly Attempt[];
}

/** Where two neighbours disagree. Positions are 0-based. */
export interface SeamDisagreement {
  readonly contig: string;
  /** The first base after the cut. */
  readonly cut: number;
  /** Where the first record that differs starts. */
  readonly position: number;
  /** Records that only one side has. */
  readonly unmatched: number;
  /** Records that both have, with other values in `fields`. */
  readonly changed: number;
  readonly fields: readonly string[];
  /**
   * `long`: a record reaches past the flank on both sides. `present`: one side lacks a record that both could see.
   * `moved`: the tool moved a record past the flank. `unseen`: the two don't differ, but neither saw
   * all of a record, or of a gap between reference blocks. `fields`: no record is lost.
   */
  readonly cause?: 'long' | 'present' | 'moved' | 'unseen' | 'fields';
  /** Where that first record ends. */
  readonly end?: number;
}

export interface MendedSeam {
  readonly contig: string;
  readonly cut: number;
  /** `spliced` at another point of the overlap; gVCF blocks `joined`; or its neighbourhood `rerun`. */
  readonly how: 'spliced' | 'joined' | 'rerun';
}

/** A run of the tool beside those of the planned chunks. */
export interface ExtraRun {
  readonly name: string;
  /** For people. */
  readonly region: string;
  readonly inputBytes: number;
  readonly tries: readonly Attempt[];
}

export interface Mending {
  readonly seams: readonly MendedSeam[];
  readonly runs: readonly ExtraRun[];
  /** The tool's time in those runs. */
  readonly milliseconds: number;
  /** How many more records the output has than the chunks' `outputRecords` add up to. */
  readonly addedRecords: number;
  /** The cheaper option, if mending took much of the run. */
  readonly advice?: string;
}

export interface Verification {
  readonly scope: 'sample' | 'all';
  /** `unstable` is for a tool that differs from itself. `unchecked` means that there was no cut to compare. */
  readonly verdict: 'same' | 'different' | 'unstable' | 'unchecked';
  /** What was run uncut and compared, for people, and the number of records in it. */
  readonly regions: readonly string[];
  readonly records: number;
  /** The first record that differs, as text. A side that lacks it is absent. `output` names a collected file. */
  readonly difference?: {
    readonly uncut?: string;
    readonly gathered?: string;
    readonly output?: string;
    readonly fields: readonly string[];
  };
  /** The option with which the two agreed. */
  readonly cure?: string;
  readonly runs: readonly ExtraRun[];
}

/** What gathering adds to the report. */
export interface RunFindings {
  readonly incomplete: readonly Incomplete[];
  readonly seamCount: number;
  readonly disagreements: readonly SeamDisagreement[];
  readonly mending: Mending | undefined;
  readonly warnings: readonly string[];
}
