import { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { DataError, LociflowError } from '../model/errors.js';
import type { ByteReader } from './byte-source.js';
import { streamReader } from './stream-source.js';

const CHUNK_SIZE = 256 * 1024;

/** Inflates plain gzip of any number of members. `position` is where it begins in its file. */
export function gunzip(reader: ByteReader, position = 0): ByteReader {
  return streamReader(inflateMembers(reader, position), 'gzip');
}

async function* inflateMembers(reader: ByteReader, position: number): AsyncGenerator<Buffer> {
  const inflater = createGunzip({ chunkSize: CHUNK_SIZE });
  let fed = 0;
  let dataEnd = 0;
  async function* compressed(): AsyncGenerator<Buffer> {
    for (;;) {
      const memory = Buffer.allocUnsafe(CHUNK_SIZE);
      const chunk = memory.subarray(0, await reader.read(memory));
      if (chunk.length === 0) return;
      const last = chunk.findLastIndex((byte) => byte !== 0);
      if (last >= 0) dataEnd = fed + last + 1;
      fed += chunk.length;
      yield chunk;
    }
  }
  const feed = Readable.from(compressed(), { highWaterMark: 1 });
  feed.on('error', (error) => inflater.destroy(error)).pipe(inflater);
  const fault = (reason: string): DataError =>
    new DataError(`${reason}. Copy or make the file again`, { place: `byte ${position + inflater.bytesWritten}` });
  try {
    yield* inflater;
    // zlib stops without a word at bytes that begin no member. Zeros are padding; anything else is lost data.
    if (inflater.bytesWritten < dataEnd) throw fault('corrupt: what follows this gzip member is not gzip');
  } catch (error) {
    if (error instanceof LociflowError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    throw fault(code === 'Z_BUF_ERROR' ? 'truncated: the gzip data ends early' : `corrupt gzip data (${message})`);
  } finally {
    feed.destroy();
    reader.cancel?.();
  }
}
