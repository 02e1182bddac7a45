import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { read, write } from 'lociflow';

/** Sends bytes through the library's reader, any stages and its writer, all in memory. */
export async function convert(bytes, { from = {}, stages = [], ...to } = {}) {
  const chunks = [];
  const sink = new Writable({ write: (chunk, _, done) => done(void chunks.push(chunk)) });
  await pipeline(read(Readable.from([Buffer.from(bytes)]), from), ...stages, write(sink, to));
  return Buffer.concat(chunks);
}
