import { closeSync, createReadStream, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { IoError } from '../model/errors.js';
import type { ByteReader, ByteSource } from './byte-source.js';
import { streamSource } from './stream-source.js';
import { toIoError } from './system-errors.js';

export async function openFileSource(path: string): Promise<ByteSource> {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new IoError(path, 'is a folder, not a file');
    if (stats.isFile()) return seekableSource(path, openSync(path, 'r'));
    if (path === '/dev/stdin') return openStandardInput();
    if (stats.isFIFO()) return streamSource(await (await import('./fifo.js')).openFifoToRead(path), path);
    return streamSource(createReadStream('', { fd: openSync(path, 'r') }), path);
  } catch (error) {
    throw toIoError(path, error);
  }
}

export async function openStandardInput(): Promise<ByteSource> {
  const stats = fstatSync(0);
  if (stats.isFile()) return redirectedSource();
  const isPipe = stats.isFIFO() || stats.isSocket();
  return streamSource(isPipe ? (await import('./read-pipe.js')).readPipe(0, 'stdin') : process.stdin, 'stdin');
}

/** A file on stdin is read on from wherever the shell left it, so it can't seek. */
function redirectedSource(): ByteSource {
  async function read(target: Buffer): Promise<number> {
    try {
      return readSync(0, target);
    } catch (error) {
      throw toIoError('stdin', error);
    }
  }
  return { name: 'stdin', location: undefined, size: undefined, reader: () => ({ read }), close: () => {} };
}

function seekableSource(path: string, descriptor: number): ByteSource {
  const { size } = fstatSync(descriptor);
  let isOpen = true;

  // Reads are synchronous: from the page cache they take less time than a trip through the event loop.
  function reader(start = 0, end = size): ByteReader {
    let position = start;
    return {
      async read(target) {
        const wanted = Math.min(target.length, Math.min(end, size) - position);
        if (wanted <= 0) return 0;
        if (!isOpen) throw new IoError(path, 'was closed while it was being read');
        try {
          const count = readSync(descriptor, target, 0, wanted, position);
          if (count === 0) throw new IoError(path, `shrank while it was being read, at byte ${position}`);
          position += count;
          return count;
        } catch (error) {
          throw toIoError(path, error);
        }
      },
    };
  }

  function close(): void {
    if (isOpen) closeSync(descriptor);
    isOpen = false;
  }

  return { name: path, location: path, size, reader, close };
}
