import { type OnReadOpts, Socket, type SocketConstructorOpts } from 'node:net';
import { IoError } from '../model/errors.js';
import type { ByteStream } from './stream-source.js';

// All that a pipe holds, unless its owner has made it larger.
const READ_SIZE = 64 * 1024;

/**
 * The bytes of a pipe or socket, each chunk in the same memory, so it lasts until the next is asked for.
 * A `Readable` allocates for every read, and tens of megabytes pile up before they are collected.
 */
export function readPipe(descriptor: number, name: string): ByteStream {
  const memory = Buffer.allocUnsafeSlow(READ_SIZE);
  let size = 0;
  let wake = (): void => {};
  const callback = (count: number): boolean => {
    size = count;
    wake();
    return false;
  };
  const options: SocketConstructorOpts & { onread: OnReadOpts } = {
    fd: descriptor,
    readable: true,
    writable: false,
    onread: { buffer: memory, callback },
  };
  const socket = new Socket(options);
  for (const event of ['end', 'error', 'close']) socket.on(event, () => wake());

  async function* chunks(): AsyncGenerator<Buffer> {
    for (;;) {
      if (size > 0) {
        yield memory.subarray(0, size);
        size = 0;
      }
      if (socket.readableEnded) return;
      if (socket.destroyed) throw socket.errored ?? new IoError(name, 'was closed while it was being read');
      await new Promise<void>((resolve) => {
        wake = resolve;
        socket.resume();
      });
    }
  }

  return { [Symbol.asyncIterator]: chunks, destroy: () => socket.destroy() };
}
