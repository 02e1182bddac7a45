import type { Format } from '../../formatters/format.js';
import type { GenomicRecord } from '../../model/record.js';
import type { RuntimeOptions } from './runtime-settings.js';
import type { TableOptions } from './table-settings.js';

export const KEEP_MODES = ['start', 'clip', 'all'] as const;
export const SEAM_POLICIES = ['warn', 'fail', 'off'] as const;
export const MEND_POLICIES = ['off', 'records', 'fields'] as const;
export const TIMEOUT_POLICIES = ['fail', 'partial', 'skip', 'split'] as const;

/** A file that each chunk's tool writes into `{scratch}`, beside its main output. */
export interface CollectOption {
  /** Its path within `{scratch}`. */
  readonly name: string;
  /** Where the gathered file goes. Its extension gives its format. */
  readonly file: string;
  /** As `keep`, or columns to add up. By default `start` if the name's format has positions, else `all`. */
  readonly how?: (typeof KEEP_MODES)[number] | `sum=${string}`;
  /** In place of `how`, a script that gathers the chunks' files, as `reduce` does the main output. */
  readonly reduce?: string;
}

/** What to run, and on which chunks. With formats given by name it is plain data. */
export interface PipeOptions<Out extends GenomicRecord = GenomicRecord> extends TableOptions, RuntimeOptions {
  /** A program and its arguments, run without a shell. Give this or `shell`. */
  readonly command?: readonly string[];
  /** A script for bash, run with `pipefail`. */
  readonly shell?: string;
  /** What the tool reads. By default, the input's format. */
  readonly feed?: Format | string;
  /** Names of other formats that the tool reads. An input in one of them is not converted to `feed`. */
  readonly alsoReads?: readonly string[];
  /** @internal Reads that are fed as sequences carry their tags in the comment. */
  readonly feedTags?: boolean;
  /** @internal gVCF blocks that meet at a cut are run again, and not joined. */
  readonly exactBlocks?: boolean;
  /** @internal The names of tags that `feedTags` does not carry. */
  readonly tagsLeftOut?: readonly string[];
  /** @internal Makes `{sources}` `{source}` for a single input, and `{inputs}` the word for stdin where that is as good. */
  readonly oneInput?: {
    readonly stdin?: { readonly word: string; readonly when: 'always' | 'has-sample' | 'pathless' };
  };
  /** What the tool writes. By default it is detected. */
  readonly expect?: Format<Out> | string;
  /** Cores of this many bases, or whole contigs. By default chunks hold about equal data. */
  readonly chunkSize?: number | 'contig';
  /** About this many chunks of equal data. It needs a file. */
  readonly chunks?: number;
  /** This many records in each chunk, in any order, with mates kept together. */
  readonly chunkRecords?: number;
  /** Bases added to each side of a core. By default, and with `'auto'`, 1000 under `keep: 'start'`, else 0. */
  readonly flank?: number | 'auto';
  /**
   * Which disagreements at a seam make its neighbourhood run again: none, those in the records present or in their
   * extent, or those in fields too. By default `'records'`; `'off'` with a number as `flank`; `'fields'` with `'auto'`.
   */
  readonly mend?: (typeof MEND_POLICIES)[number];
  /** Fields that depend on where the tool began, such as `QUAL` and `INFO/ODDS`. They are never compared. */
  readonly ignoreFields?: readonly string[];
  /** Which output a chunk keeps: what starts in its core, what lies in it, or all. */
  readonly keep?: (typeof KEEP_MODES)[number];
  /** What a seam that still disagrees does. By default a loss of records fails, and a difference in fields warns. */
  readonly seams?: (typeof SEAM_POLICIES)[number];
  /** Milliseconds of wall time for one chunk. */
  readonly timeout?: number;
  readonly onTimeout?: (typeof TIMEOUT_POLICIES)[number];
  /** The least that `onTimeout: 'split'` cuts: by default 1000 bases, or 1 record. */
  readonly minChunkSize?: number;
  readonly retries?: number;
  /** A folder for every chunk's stderr, up to 16 MB an attempt, and for a failed one's input and a script to run it again. */
  readonly logDir?: string;
  /**
   * The folder that the tool runs in, and so what the paths in its command are relative to. Inputs, outputs and the
   * paths in other options stay relative to this process's current folder, which is also the default.
   */
  readonly cwd?: string;
  /** More outputs. They appear together with the main one, or not at all. */
  readonly collect?: readonly CollectOption[];
  /** Whether to run the chunks that have no records too. */
  readonly runEmpty?: boolean;
  /** Paths that every chunk finds in `{root}`, and as `{file0}`, `{file1}` and so on. */
  readonly files?: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}
