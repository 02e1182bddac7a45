import { copyBytes } from '../model/byte-writer.js';
import type { ByteReader, ByteSource } from './byte-source.js';
import { toIoError } from './system-errors.js';

/** A Node `Readable`, or anything else that yields bytes. */
export type ByteStream = AsyncIterable<Uint8Array | string> & { destroy?(): unknown };

// Large reads are cheap to process, but a slow producer's records should not sit and wait for more.
const LINGER_MILLISECONDS = 20;

export function streamSource(stream: ByteStream, name: string): ByteSource {
  const reader = streamReader(stream, name);
  return { name, location: undefined, size: undefined, reader: () => reader, close: () => reader.cancel?.() };
}

export function streamReader(stream: ByteStream, name: string): ByteReader {
  const iterator = stream[Symbol.asyncIterator]();
  let next: Promise<IteratorResult<Uint8Array | string>> | undefined;
  let pending: Uint8Array = new Uint8Array(0);

  async function read(target: Buffer): Promise<number> {
    let filled = 0;
    let timer: NodeJS.Timeout | undefined;
    let deadline: Promise<undefined> | undefined;
    try {
      while (filled < target.length) {
        if (pending.length === 0) {
          next ??= iterator.next();
          if (filled > 0) {
            deadline ??= new Promise((resolve) => {
              timer = setTimeout(resolve, LINGER_MILLISECONDS, undefined);
            });
          }
          const result = await (deadline === undefined ? next : Promise.race([next, deadline]));
          if (result === undefined || result.done) break;
          next = undefined;
          pending = typeof result.value === 'string' ? Buffer.from(result.value) : result.value;
        }
        const count = Math.min(pending.length, target.length - filled);
        copyBytes(pending, 0, count, target, filled);
        pending = pending.subarray(count);
        filled += count;
      }
      return filled;
    } catch (error) {
      throw toIoError(name, error);
    } finally {
      clearTimeout(timer);
    }
  }

  function cancel(): void {
    stream.destroy?.();
    iterator.return?.().catch(() => {});
  }

  return { read, cancel };
}
