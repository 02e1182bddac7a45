import { createWriteStream, fstatSync, open, statSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { promisify } from 'node:util';
import { IoError } from '../model/errors.js';
import { type ByteSink, streamSink } from './byte-sink.js';
import { atomicFileSink, descriptorSink } from './file-sink.js';
import { toIoError } from './system-errors.js';

/** A path, `-` for stdout, or a stream. */
export type Output = string | Writable;

const OPEN_DESCRIPTOR = /^\/(?:dev\/stderr|dev\/fd\/\d+|proc\/self\/fd\/\d+)$/;

export async function openSink(output: Output): Promise<ByteSink> {
  if (output === '-' || output === '/dev/stdout') return openStandardOutput();
  if (typeof output !== 'string') {
    return output === process.stdout
      ? openStandardOutput()
      : streamSink(output, 'stream', { owns: true, isPipe: false });
  }
  try {
    const stats = statSync(output, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new IoError(output, 'is a folder, not a file');
    if (stats === undefined || (stats.isFile() && !OPEN_DESCRIPTOR.test(output))) return atomicFileSink(output, stats);
    const descriptor = await promisify(open)(output, stats.isFile() ? 'a' : 'w');
    // A socket's write can be called off. A file write that blocks on a FIFO would keep the process from exiting.
    const stream = stats.isFIFO()
      ? new (await import('node:net')).Socket({ fd: descriptor, readable: false, writable: true })
      : createWriteStream('', { fd: descriptor });
    return streamSink(stream, output, { owns: true, isPipe: true });
  } catch (error) {
    throw toIoError(output, error);
  }
}

function openStandardOutput(): ByteSink {
  if (fstatSync(1).isFile()) return descriptorSink(1, 'stdout');
  return streamSink(process.stdout, 'stdout', { owns: false, isPipe: true });
}

/** Writes a small output in one go, whole or not at all. */
export async function writeWhole(output: Output, bytes: Uint8Array): Promise<void> {
  const sink = await openSink(output);
  try {
    await sink.write(bytes);
    await sink.commit();
  } finally {
    sink.abort();
  }
}
