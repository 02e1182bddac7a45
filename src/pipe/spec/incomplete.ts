import type { Region } from '../../model/region.js';

/** Where a timeout left the result short. */
export interface Incomplete {
  readonly chunk: number;
  readonly status: 'partial' | 'skipped';
  /** For people. */
  readonly region: string;
  /** 0-based and half-open. None for a chunk of records. */
  readonly regions: readonly Region[];
}
