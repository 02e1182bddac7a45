import { existsSync } from 'node:fs';
import { ByteChannel } from '../../io/byte-channel.js';
import type { ByteSink } from '../../io/byte-sink.js';
import { UnsortedError, UsageError } from '../../model/errors.js';
import { emitWarning } from '../../model/warnings.js';
import type { OutputForm, WriteOptions } from '../writing/options.js';
import { buildIndexes, commitIndexes, hasOwnIndex } from './build-indexes.js';
import { hasBinningIndex } from './scan-bgzf.js';

/** Refuses, before anything is written, an output that could not be indexed. */
export function checkCanIndex({ format, level }: OutputForm, { header }: WriteOptions): void {
  if (hasOwnIndex(format)) return;
  if (!hasBinningIndex(format)) throw new UsageError(`${format.name} has no index, so --write-index can't be used`);
  if (level === undefined)
    throw new UsageError(`only compressed ${format.name} can be indexed. End the output's name with .gz`);
  if (header === false && format.kind !== 'feature')
    throw new UsageError(`${format.name} can't be indexed without its header`);
}

/** Indexes the bytes on their way into a file, however they were encoded. The file and its index appear together. */
export function withIndexing(sink: ByteSink, { format }: OutputForm, options: WriteOptions): ByteSink {
  const { name, path, stagingPath } = sink;
  if (path === undefined) {
    sink.abort();
    throw new UsageError(`${name} can't be indexed: --write-index needs a regular file. Give -o FILE`);
  }
  const channel = new ByteChannel();
  const source = { name, location: undefined, size: undefined, reader: () => channel, close: () => channel.end() };
  const indexing = buildIndexes(source, format, {
    threads: options.threads,

    onWarning: () => {},
  });
  let unsorted: UnsortedError | undefined;
  // Any other fault waits for the commit: the writer may yet begin again, under a header that mends it.
  indexing
    .catch((error) => {
      if (error instanceof UnsortedError) unsorted = error;
    })
    .finally(source.close);
  return {
    name,
    path,
    stagingPath,
    async write(bytes) {
      await sink.write(bytes);
      await channel.write(bytes);
      if (unsorted !== undefined) throw unsorted;
    },
    async commit() {
      channel.end();
      const files = await indexing;
      options.signal?.throwIfAborted();
      await commitIndexes(
        files,
        files.map(({ extension }) => `${path}.${extension}`),
        sink,
      );
      warnOfOtherIndexes(path, files[0].extension, options);
    },
    abort() {
      channel.end();
      sink.abort();
    },
  };
}

function warnOfOtherIndexes(path: string, written: string, { onWarning = emitWarning }: WriteOptions): void {
  for (const other of ['bai', 'csi', 'tbi'].filter((kind) => kind !== written && existsSync(`${path}.${kind}`))) {
    onWarning(`${path}.${other} was made for an earlier ${path}, and other tools may take it. Remove it`);
  }
}
