import type { Feature } from '../../model/feature/feature.js';
import { defineFeatureFormat } from '../features/define-format.js';
import type { Format, Likelihood } from '../format.js';
import { readGffHead } from '../gff3/lines.js';

function probe(head: Buffer): Likelihood | undefined {
  const found = readGffHead(head);
  if (found === undefined || found.dialect === 'gff3') return undefined;
  return 'likely';
}

export const gtf: Format<Feature> = defineFeatureFormat('gtf', {
  extensions: ['.gtf', '.gff2'],
  probe,
  loadOutFormatter: async () => (await import('./out-formatter.js')).gtfOutFormatter,
});
