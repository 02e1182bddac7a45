import type { Format, Likelihood } from '../format.js';

/** A map, whose first key is one of the header's. A short string is 0xa0 + its length, then its bytes. */
const BEGINNING = /^(?:[\x81-\x8f]|\xde..|\xdf....)(?:\xa8lociflow|\xa6format|\xa6header|\xa4kind)/s;

function probe(head: Buffer): Likelihood | undefined {
  if (!BEGINNING.test(head.toString('latin1', 0, 16))) return undefined;
  return head.includes('\xa8lociflow', 0, 'latin1') ? 'certain' : 'likely';
}

export const msgpack: Format = {
  name: 'msgpack',
  extensions: ['.msgpack', '.mpk'],
  kind: 'any',
  encoding: 'binary',
  probe,
  loadInFormatter: async () => (await import('./in-formatter.js')).msgpackInFormatter,
  loadOutFormatter: async () => (await import('./out-formatter.js')).msgpackOutFormatter,
};
