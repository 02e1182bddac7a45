import { hasGzipExtension } from '../../formatters/extensions.js';
import { formatFromExtension } from '../../formatters/registry.js';
import { END_MARKER } from '../../io/bgzf/block.js';
import { writeWhole } from '../../io/open-sink.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { UsageError } from '../../model/errors.js';

const BINARY_FORMATS: readonly string[] = ['bam', 'cram', 'bcf', 'parquet', 'msgpack'];

/** Refuses a name that would promise another format than the text which the file will hold. */
export function checkTextOutput(path: string | undefined): void {
  const format = formatFromExtension(path ?? '')?.name ?? '';
  if (BINARY_FORMATS.includes(format)) {
    throw new UsageError(`${path}: this result is text, which can't be written as ${format}. Name it .tsv or .txt`);
  }
}

/** Which of these formats the extension names, before any `.gz`. */
export function reportFormatOf<F extends string>(path: string | undefined, formats: readonly F[]): F | undefined {
  const parts = (path ?? '').toLowerCase().split('.').slice(1);
  return formats.find((name) => name === parts.at(hasGzipExtension(path ?? '') ? -2 : -1));
}

/** The bytes of a small file of this name: BGZF if it ends in `.gz`. */
export async function packText(path: string, text: Buffer): Promise<Buffer> {
  if (!hasGzipExtension(path)) return text;
  const { compressBlocks, DEFAULT_LEVEL } = await import('../../io/bgzf/compress.js');
  const output = new ByteWriter();
  compressBlocks(text, DEFAULT_LEVEL, output);
  output.copy(END_MARKER);
  return output.written();
}

export async function writeText(path: string | undefined, text: Buffer): Promise<void> {
  await writeWhole(path ?? '-', await packText(path ?? '-', text));
}
