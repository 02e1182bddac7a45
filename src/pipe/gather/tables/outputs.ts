import type { LineHeader } from '../../../model/line/header.js';
import type { ChunkOutput } from '../assemble.js';

/** Whole rows of a table, as the tool spells them. */
export interface TableRows {
  /** Its lines are the heading. It is the same in all parts of one table. */
  readonly header: LineHeader;
  /** `lines`, `jsonl` or `msgpack`. */
  readonly format: string;
  readonly rows: Buffer;
}

/** A whole result, in a file that lasts until the next output is asked for. */
export interface ResultFile {
  readonly header: LineHeader;
  readonly path: string;
  /** For CRAM. */
  readonly reference: string | undefined;
}

/** A result is records, or the rows of a table, or one file. */
export type ResultOutput = ChunkOutput | TableRows | ResultFile;
