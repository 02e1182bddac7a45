import { readAlignments } from 'lociflow';
import { toBytes } from './memory.js';
import { output, run } from './run.js';

export const quiet = { onWarning() {} };

export async function toSam(source) {
  return (await toBytes(source, { format: 'sam' })).toString('latin1');
}

export async function* streamOf(content, size = 65_536) {
  const bytes = Buffer.from(content, 'latin1');
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export function readAsSam(input, options) {
  return toSam(readAlignments(input, { ...quiet, ...options }));
}

/** With a place to look for references, samtools does not try to download them. */
export function samtools(...words) {
  return output(run('samtools', words, { env: { REF_PATH: '/nonexistent/%s', REF_CACHE: '/nonexistent/%s' } }));
}
