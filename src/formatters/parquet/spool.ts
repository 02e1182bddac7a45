import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import type { ByteSource } from '../../io/byte-source.js';
import { createTemporaryFolder } from '../../io/cleanup.js';
import { descriptorSink } from '../../io/file-sink.js';
import { openFileSource } from '../../io/file-source.js';

/** Parquet's footer comes last, so a pipe is kept in a temporary file. It has no name once this returns. */
export async function spool(chunks: AsyncIterable<Buffer>, name: string): Promise<ByteSource> {
  const folder = createTemporaryFolder();
  try {
    const path = join(folder.path, 'input.parquet');
    const descriptor = openSync(path, 'wx');
    try {
      const sink = descriptorSink(descriptor, path);
      for await (const chunk of chunks) await sink.write(chunk);
    } finally {
      closeSync(descriptor);
    }
    return { ...(await openFileSource(path)), name };
  } finally {
    folder.remove();
  }
}
