import type { Format } from '../format.js';
import { probeJson } from './probe.js';

export const json: Format = {
  name: 'json',
  extensions: ['.json'],
  kind: 'any',
  encoding: 'text',
  probe: (head) => probeJson(head, 'json'),
  loadInFormatter: async () => (await import('./in-formatter.js')).jsonInFormatter,
  loadOutFormatter: async () => (await import('./out-formatter.js')).jsonOutFormatter,
};
