import type { Format } from '../format.js';
import { MAGIC } from './constants.js';

// A contig may be named PAR1 too, but in a file the magic is followed by a page header or the footer, never by text.
const BEGINNING = /^PAR1[^\t -~]/;

export const parquet: Format = {
  name: 'parquet',
  extensions: ['.parquet'],
  kind: 'any',
  encoding: 'binary',
  probe: (head) => (BEGINNING.test(head.toString('latin1', 0, MAGIC.length + 1)) ? 'certain' : undefined),
  loadInFormatter: async () => (await import('./in-formatter.js')).parquetInFormatter,
  loadOutFormatter: async () => (await import('./out-formatter.js')).parquetOutFormatter,
};
