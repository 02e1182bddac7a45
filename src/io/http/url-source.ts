import { setMaxListeners } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { IoError, UsageError } from '../../model/errors.js';
import { type ByteReader, type ByteSource, prepend, readFully } from '../byte-source.js';
import { streamSource } from '../stream-source.js';
import { FIRST_REQUEST_SIZE, RangeReader, versionOf } from './range-reader.js';
import { type Remote, Retries, requestRange, withIdleTimeout } from './request.js';

/** It can seek if the server honours `Range`. From any other server it reads as a pipe does. */
export async function openUrlSource(location: string, signal?: AbortSignal): Promise<ByteSource> {
  const name = location.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//');
  if (!URL.canParse(location)) throw new UsageError(`${name} is not a valid URL`);
  const controller = new AbortController();
  const close = (): void => controller.abort();
  const remote = { url: new URL(location), name, signal: controller.signal };
  setMaxListeners(0, remote.signal);
  signal?.addEventListener('abort', close);
  try {
    const response = await requestStart(remote);
    const opened = response.statusCode === 200 ? wholeFile(remote, response) : await seekable(remote, response);
    return { ...opened, name, location, close };
  } catch (error) {
    close();
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener('abort', close);
  }
}

async function requestStart(remote: Remote): Promise<IncomingMessage> {
  for (const retries = new Retries(remote); ; ) {
    try {
      return await requestRange(remote, 0, FIRST_REQUEST_SIZE);
    } catch (error) {
      await retries.after(error);
    }
  }
}

async function seekable(remote: Remote, response: IncomingMessage): Promise<Pick<ByteSource, 'size' | 'reader'>> {
  const version = versionOf(response);
  // No range from byte 0 can be met only if the file is empty.
  const size = response.statusCode === 416 ? 0 : version.size;
  if (size === undefined) throw new IoError(remote.name, 'the server does not say how large the file is');
  const head = Buffer.alloc(Math.min(size, FIRST_REQUEST_SIZE));
  const first = new RangeReader(remote, version, 0, head.length);
  if (size > 0) first.adopt(response);
  else response.destroy();
  await readFully(first, head);

  function reader(start = 0, end?: number): ByteReader {
    const stop = Math.min(end ?? Infinity, size ?? 0);
    const requestSize = end === undefined ? FIRST_REQUEST_SIZE : undefined;
    const rest = new RangeReader(remote, version, Math.max(start, head.length), stop, requestSize);
    return prepend(head.subarray(start, stop), rest);
  }
  return { size, reader };
}

function wholeFile({ name }: Remote, response: IncomingMessage): Pick<ByteSource, 'size' | 'reader'> {
  async function* chunks(): AsyncGenerator<Buffer> {
    const iterator = response[Symbol.asyncIterator]();
    for (let position = 0; ; ) {
      const next = await withIdleTimeout(iterator.next(), response).catch((cause) => {
        const reason = `the connection was lost at byte ${position}, and the server ignores Range requests, so it can't resume`;
        throw new IoError(name, reason, { cause });
      });
      if (next.done) return;
      position += next.value.length;
      yield next.value;
    }
  }
  return streamSource(chunks(), name);
}
