import { Readable } from 'node:stream';
import { read } from 'lociflow';
import { seeded } from './generate.js';
import { toBytes } from './memory.js';

/** Text or bytes as a stream, in chunks of this size. */
export function streamOf(content, size = Infinity) {
  const bytes = Buffer.isBuffer(content) ? content : Buffer.from(content, 'latin1');
  const chunks = [];
  for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
  return Readable.from(chunks);
}

/** What a source is written as, in Latin-1. */
export async function textOf(source, options = {}) {
  return (await toBytes(source, { onWarning() {}, ...options })).toString('latin1');
}

export function convert(content, format, options = {}) {
  return textOf(read(streamOf(content), options), { format });
}

/** Qualities take every legal letter, so that their lines often begin with `@` or `+`. */
export function generateFastq({ seed = 1, count = 100, title = (number) => `r${number}`, longest = 80 } = {}) {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, number) => {
    const bases = random.bases(random.integer(1, longest)).replace(/AAA/g, 'ANA');
    const qualities = Array.from(bases, () => random.pick(['@', '+', String.fromCharCode(random.integer(33, 126))]));
    return `@${title(number)}\n${bases}\n+\n${qualities.join('')}\n`;
  }).join('');
}

export const pairTitle = (number) => `r${number >> 1}/${(number & 1) + 1}`;
