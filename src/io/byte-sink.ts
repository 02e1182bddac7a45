import type { Writable } from 'node:stream';
import { toIoError } from './system-errors.js';

export interface ByteSink {
  /** For messages. */
  readonly name: string;
  /** @internal The final path, if this is a regular file. */
  readonly path: string | undefined;
  /** @internal Where a regular file's bytes can be read until `commit`. */
  readonly stagingPath?: string;
  /** The memory may be used again once this resolves. */
  write(bytes: Uint8Array): Promise<void>;
  /** @internal Makes the output final. */
  commit(): Promise<void>;
  /** @internal Takes back what can be taken back. It is harmless after `commit`. */
  abort(): void;
}

export interface StreamSinkOptions {
  /** Whether `commit` ends the stream, and `abort` destroys it. */
  readonly owns: boolean;
  /** A pipe is done with the bytes when it calls back. Any other stream may keep them, and gets a copy. */
  readonly isPipe: boolean;
}

export function streamSink(stream: Writable, name: string, { owns, isPipe }: StreamSinkOptions): ByteSink {
  // Each failure also reaches the callback of the write that met it.
  const ignore = (): void => {};
  stream.on('error', ignore);
  let isCommitted = false;
  const settle = (act: (done: (error?: Error | null) => void) => void): Promise<void> =>
    new Promise((resolve, reject) => {
      act((error) => (error ? reject(toIoError(name, stream.errored ?? error)) : resolve()));
    });
  return {
    name,
    path: undefined,
    write: (bytes) => settle((done) => stream.write(isPipe ? bytes : Buffer.from(bytes), done)),
    async commit() {
      if (owns) await settle((done) => stream.end(done));
      else stream.off('error', ignore);
      isCommitted = true;
    },
    abort() {
      if (owns && !isCommitted) stream.destroy();
    },
  };
}
