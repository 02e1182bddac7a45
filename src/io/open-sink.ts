import { createWriteStream, fstatSync, openSync, statSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { IoError, UsageError } from '../model/errors.js';
import { type ByteSink, streamSink } from './byte-sink.js';
import { atomicFileSink, descriptorSink } from './file-sink.js';
import { toIoError } from './system-errors.js';

/** A path, `-` for stdout, or a stream. */
export type Output = string | Writable;

const OPEN_DESCRIPTOR = /^\/(?:dev\/stderr|dev\/fd\/\d+|proc\/self\/fd\/\d+)$/;
const OTHER_COMPRESSION = /\.(?:bz2|xz|zst|lz4|zip)$/i;

export async function openSink(output: Output): Promise<ByteSink> {
  if (output === '-' || output === '/dev/stdout') return openStandardOutput();
  if (typeof output !== 'string') {
    return output === process.stdout
      ? openStandardOutput()
      : streamSink(output, 'stream', { owns: true, isPipe: false });
  }
  const extension = OTHER_COMPRESSION.exec(output)?.[0];
  if (extension !== undefined) {
    throw new UsageError(`${output}: ${extension} is not written. Use .gz, or pipe stdout through the compressor`);
  }
  try {
    const stats = statSync(output, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new IoError(output, 'is a folder, not a file');
    if (stats === undefined || (stats.isFile() && !OPEN_DESCRIPTOR.test(output))) return atomicFileSink(output, stats);
    const stream = stats.isFIFO()
      ? await (await import('./fifo.js')).openFifoToWrite(output)
      : createWriteStream('', { fd: openSync(output, stats.isFile() ? 'a' : 'w') });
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
