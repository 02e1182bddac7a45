import type { Alignment } from '../../../model/alignment/alignment.js';
import type { GenomicRecord } from '../../../model/record.js';
import { readerOf } from '../../../streams/reading/capabilities.js';
import type { ReadOptions } from '../../../streams/reading/options.js';
import { read, readAlignments } from '../../../streams/reading/read.js';
import type { RecordReader } from '../../../streams/reading/record-reader.js';
import type { Source } from '../../../streams/types.js';
import { writeAll } from '../../../streams/writing/write.js';

export interface TwoPasses {
  readonly first: RecordReader<Alignment>;
  readonly second: RecordReader<Alignment>;
  /** The input's name, where it has one. */
  readonly name: string | undefined;
}

const FASTEST_LEVEL = 1;

/** A file or URL is opened again. Any other source is first copied to a temporary file. */
export async function openTwice(
  source: Source<Alignment>,
  newPath: () => string,
  { signal, threads }: Pick<ReadOptions, 'signal' | 'threads'>,
): Promise<TwoPasses> {
  const first = readerOf(source);
  const reading = await first?.prepare();
  const { name, location, size } = reading?.input.source ?? {};
  const onWarning = (): void => {};
  if (first !== undefined && reading !== undefined && location !== undefined && size !== undefined) {
    const { input, steps, selection } = reading;
    const second = steps
      .slice(selection.steps.length)
      .reduce((reader, step) => reader.through<GenomicRecord>(step), read(location, { ...input.options, onWarning }));
    return { first, second: second as RecordReader<Alignment>, name };
  }
  const path = newPath();
  // SAM stays SAM, so that its lines keep their spelling.
  const format = reading?.input.format.name === 'sam' ? 'sam' : 'bam';
  const options = { format, signal, threads: threads ?? reading?.input.threads };
  await writeAll(source, path, { ...options, level: FASTEST_LEVEL });
  const open = (): RecordReader<Alignment> => readAlignments(path, { ...options, onWarning });
  return { first: open(), second: open(), name };
}
