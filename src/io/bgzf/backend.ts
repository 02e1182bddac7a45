import { UsageError } from '../../model/errors.js';
import type { DeflateBackend } from './deflate-backend.js';
import { loadLibdeflate } from './libdeflate-backend.js';
import { loadZlib } from './zlib-backend.js';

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
