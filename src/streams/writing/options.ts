import { hasGzipExtension } from '../../formatters/extensions.js';
import type { Format } from '../../formatters/format.js';
import { formatFromExtension, resolveFormat } from '../../formatters/registry.js';
import { DEFAULT_LEVEL, HIGHEST_LEVEL } from '../../io/bgzf/compress.js';
import { UsageError } from '../../model/errors.js';
import type { Header, Provenance } from '../../model/record.js';

export interface WriteOptions {
  /** @internal Awaited when all is written, and only making it final is left. */
  readonly beforeCommit?: () => Promise<void>;
  /** By default the extension decides, and without a known one the records' text form is written. */
  readonly format?: Format | string;
  /** 0 to 12. For a text format on a stream it asks for BGZF, as `.gz` does for a file. */
  readonly level?: number;
  /** Whether to index the file in the same pass. */
  readonly index?: boolean;
  /** Writes Parquet as a folder, with a partition for each bin of this many bases. */
  readonly partitionSize?: number;
  /** False for records alone, in a text format. */
  readonly header?: boolean;
  /** @internal Adds a line to the header that says how the file was made. */
  readonly provenance?: Provenance;
  /** The path of a reference FASTA, for CRAM. */
  readonly reference?: string;
  readonly threads?: number;
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
}

export interface OutputForm {
  readonly format: Format;
  /** The BGZF level. Absent where the formatter's bytes are written as they are. */
  readonly level: number | undefined;
}

export function chooseForm(path: string | undefined, header: Header, options: WriteOptions): OutputForm {
  const { level } = options;
  const isPartitioned = options.partitionSize !== undefined;
  const format = resolveFormat(
    options.format ?? formatFromExtension(path ?? '') ?? (isPartitioned ? 'parquet' : header.textFormat),
  );
  if (isPartitioned && (header.kind === 'sequence' || header.kind === 'line')) {
    throw new UsageError(`${header.kind}s have no position, so they can't be partitioned`);
  }
  if (level !== undefined && !(Number.isInteger(level) && level >= 0 && level <= HIGHEST_LEVEL)) {
    throw new UsageError(`the compression level must be a whole number from 0 to ${HIGHEST_LEVEL}, not ${level}`);
  }
  if (options.header === false && format.encoding !== 'text') {
    throw new UsageError(`${format.name} can't be written without its header`);
  }
  const isLevelForText = format.encoding === 'text' && level !== undefined && !formatFromExtension(path ?? '');
  const isBgzf = format.encoding === 'bgzf' || hasGzipExtension(path ?? '') || isLevelForText;
  return { format, level: isBgzf ? (level ?? DEFAULT_LEVEL) : undefined };
}
