import { Readable, Writable } from 'node:stream';
import { read, write } from 'lociflow';

/** It keeps the very chunks that it is given, so that memory that was used twice would show. */
export function memorySink() {
  const chunks = [];
  const sink = new Writable({ write: (chunk, _, done) => done(null, chunks.push(chunk)) });
  return { sink, written: () => Buffer.concat(chunks) };
}

/** The bytes that a source is written as. */
export async function toBytes(source, options) {
  const { sink, written } = memorySink();
  await write(sink, options)(source);
  return written();
}

/** Reads bytes, or text in Latin-1, as if through a pipe. */
export function readText(text, options) {
  return read(Readable.from([Buffer.from(text, 'latin1')]), options);
}

export async function allRecords(source) {
  const all = [];
  for await (const { records } of source) for (const record of records) all.push(record);
  return all;
}
