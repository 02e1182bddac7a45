import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { read, write } from 'lociflow';
import { memorySink } from './memory.js';

/** Sends bytes through the library's reader, any stages and its writer, all in memory. */
export async function convert(bytes, { from = {}, stages = [], ...to } = {}) {
  const { sink, written } = memorySink();
  await pipeline(read(Readable.from([Buffer.from(bytes)]), from), ...stages, write(sink, to));
  return written();
}
