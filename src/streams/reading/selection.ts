import type { RegionSet } from '../../model/region-set.js';
import type { InputIndex } from '../indexing/input-index.js';
import type { BoundStep } from '../kernels/step.js';
import type { Body } from './open-input.js';

/** How the records that the options ask for are got from an input. */
export interface Selection {
  /** They drop the records that are not wanted. */
  readonly steps: readonly BoundStep[];
  /** Under the input's own names where its header has them, with their flanks, and not cut to the contigs' lengths. */
  readonly regions?: RegionSet;
  /** The regions without their flanks, and cut to the contigs' lengths. */
  readonly asked?: RegionSet;
  /** Whether records without a position are wanted beside those in `regions`. */
  readonly withUnplaced?: boolean;
  /** For a format that seeks by itself: no record outside these is needed. */
  readonly hint?: RegionSet;
  /** Tells the check of the regions' names about a contig whose records such a format leaves out. */
  readonly noteContig?: (name: string) => void;
  readonly index?: InputIndex;
  /** Fewer bytes than the input's own body, where an index says that the rest can be skipped. */
  readonly body?: Body;
  /** The last checks, once all records have passed the steps. */
  finish?(): void;
}
