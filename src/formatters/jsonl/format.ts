import type { Format } from '../format.js';
import { probeJson } from '../json/probe.js';

export const jsonl: Format = {
  name: 'jsonl',
  extensions: ['.jsonl', '.ndjson'],
  kind: 'any',
  encoding: 'text',
  probe: (head) => probeJson(head, 'jsonl'),
  loadInFormatter: async () => (await import('./in-formatter.js')).jsonlInFormatter,
  loadOutFormatter: async () => (await import('./out-formatter.js')).jsonlOutFormatter,
};
