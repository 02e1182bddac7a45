import type { Region } from '../../model/region.js';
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
  readonly warnings: readonly string[];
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
  /** With those of earlier runs in the same work folder. */
  readonly tries: readonly Attempt[];
}

/** Where a timeout left the result short. */
export interface Incomplete {
  readonly chunk: number;
  readonly status: 'partial' | 'skipped';
  /** For people. */
  readonly region: string;
  /** 0-based and half-open. None for a chunk of records. */
  readonly regions: readonly Region[];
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
}

/** What gathering adds to the report. */
export interface RunFindings {
  readonly incomplete: readonly Incomplete[];
  readonly seamCount: number;
  readonly disagreements: readonly SeamDisagreement[];
  readonly warnings: readonly string[];
}
