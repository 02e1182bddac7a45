import type { Checking, Format } from '../../formatters/format.js';
import type { RegionAdjustments } from '../../model/adjusted-regions.js';
import type { Aliases } from '../../model/aliases.js';
import type { RegionRequest } from '../../model/resolve-regions.js';

export const REGION_MATCHES = ['overlap', 'contained', 'starts-inside', 'starts-at'] as const;

/** A record overlaps a region, lies wholly inside the merged regions, starts inside one, or starts just where one does. */
export type RegionMatch = (typeof REGION_MATCHES)[number];

/** Counted from 1. */
export interface Part {
  readonly number: number;
  readonly of: number;
}

export interface ReadProgress {
  readonly bytes: number;
  /** Absent for a pipe. */
  readonly totalBytes: number | undefined;
}

export interface ReadOptions extends RegionAdjustments {
  /** By default the content decides, and then the extension. */
  readonly format?: Format | string;
  /**
   * Only records that match one of these, each once and in the file's order.
   * Text is 1-based and inclusive, as in samtools, and `*` asks for the reads without a position.
   */
  readonly regions?: readonly RegionRequest[];
  /** Records this near to the regions are read too, for a stage that needs them. The regions stay as they are. */
  readonly regionFlank?: number;
  /** By default `overlap`. */
  readonly regionMatch?: RegionMatch;
  /** The path or URL of the index, where it is not beside the input; or false to scan the input. */
  readonly index?: string | false;
  /** Only one of several parts of a BAM, with about as many records each. It needs an SBI, and no order. */
  readonly part?: Part;
  readonly aliases?: Aliases;
  /** The path or URL of a reference FASTA, for CRAM. */
  readonly reference?: string;
  readonly checking?: Checking;
  /** The main thread included. By default, the cores that this process may use. */
  readonly threads?: number;
  /** @internal The most bytes to read, or to decode, at a time, for one of many inputs that are open together. */
  readonly readSize?: number;
  /** What a stream is called in messages. */
  readonly name?: string;
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
  readonly onProgress?: (progress: ReadProgress) => void;
}
