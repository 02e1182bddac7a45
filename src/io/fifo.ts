import { constants, open, openSync } from 'node:fs';
import { Socket } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { readPipe } from './read-pipe.js';
import type { ByteStream } from './stream-source.js';
import { systemCode } from './system-errors.js';

// A blocked open, read or write of a file keeps the process from exiting, even on a signal. A socket's waits don't.

const RETRY_MILLISECONDS = 10;

export async function openFifoToRead(path: string): Promise<ByteStream> {
  // Only Linux lets a reader that did not wait for a writer tell "none yet" from the end.
  const flags = constants.O_RDONLY | (process.platform === 'linux' ? constants.O_NONBLOCK : 0);
  return readPipe(await promisify(open)(path, flags), path);
}

export async function openFifoToWrite(path: string): Promise<Socket> {
  for (; ; await setTimeout(RETRY_MILLISECONDS)) {
    try {
      return new Socket({
        fd: openSync(path, constants.O_WRONLY | constants.O_NONBLOCK),
        readable: false,
        writable: true,
      });
    } catch (error) {
      if (systemCode(error) !== 'ENXIO') throw error;
    }
  }
}
