import type { Variant } from '../../model/variant/variant.js';
import type { Format } from '../format.js';

export const bcf: Format<Variant> = {
  name: 'bcf',
  extensions: ['.bcf'],
  kind: 'variant',
  encoding: 'bgzf',
  // Version 1 is taken too, so that the reader can say what it is.
  probe: (head) => (head.toString('latin1', 0, 3) === 'BCF' && head[3] <= 4 ? 'certain' : undefined),
  loadInFormatter: async () => (await import('./in-formatter.js')).bcfInFormatter,
  loadOutFormatter: async () => (await import('./out-formatter.js')).bcfOutFormatter,
};
