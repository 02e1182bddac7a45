import { UsageError } from '../../model/errors.js';
import { loadLibdeflate } from './libdeflate-backend.js';
import { loadZlib } from './zlib-backend.js';

/** Whether the gzip member from `start` to `end` gives exactly `size` bytes at `at`, with the right CRC. */
export type Inflater = (start: number, end: number, at: number, size: number) => boolean;

export interface DeflateBackend {
  readonly name: 'libdeflate' | 'zlib';
  inflater(source: Buffer, target: Buffer): Inflater;
  /** Writes a raw deflate stream and returns its size, or 0 if it doesn't fit. */
  deflate(content: Buffer, target: Buffer, level: number): number;
  crc32(content: Buffer, soFar?: number): number;
}

let chosen: DeflateBackend | undefined;

/** libdeflate where it loads, else zlib. `LOCIFLOW_DEFLATE` forces either. */
export function deflateBackend(): DeflateBackend {
  chosen ??= choose(process.env.LOCIFLOW_DEFLATE || undefined);
  return chosen;
}

function choose(forced: string | undefined): DeflateBackend {
  if (forced === 'zlib') return loadZlib();
  if (forced === undefined) return loadLibdeflate() ?? loadZlib();
  if (forced !== 'libdeflate') throw new UsageError(`LOCIFLOW_DEFLATE must be zlib or libdeflate, not ${forced}`);
  const backend = loadLibdeflate();
  if (backend === undefined) throw new UsageError('LOCIFLOW_DEFLATE is libdeflate, but it or koffi is not installed');
  return backend;
}
