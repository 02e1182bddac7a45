import type { Checking, Format } from '../../formatters/format.js';
import type { Aliases } from '../../model/aliases.js';
import type { Region } from '../../model/region.js';

export interface ReadProgress {
  readonly bytes: number;
  /** Absent for a pipe. */
  readonly totalBytes: number | undefined;
}

export interface ReadOptions {
  /** By default the content decides, and then the extension. */
  readonly format?: Format | string;
  /** Only records that overlap one of these, each once. Text is 1-based and inclusive, as in samtools. */
  readonly regions?: readonly (string | Region)[];
  readonly aliases?: Aliases;
  /** The path or URL of a reference FASTA, for CRAM. */
  readonly reference?: string;
  readonly checking?: Checking;
  /** The main thread included. By default, the cores that this process may use. */
  readonly threads?: number;
  /** What a stream is called in messages. */
  readonly name?: string;
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
  readonly onProgress?: (progress: ReadProgress) => void;
}
