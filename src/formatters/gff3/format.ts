import type { Feature } from '../../model/feature/feature.js';
import { defineFeatureFormat } from '../features/define-format.js';
import type { Format, Likelihood } from '../format.js';
import { readGffHead } from './lines.js';

function probe(head: Buffer): Likelihood | undefined {
  const found = readGffHead(head);
  if (found === undefined || found.dialect === 'gtf') return undefined;
  return 'likely';
}

export const gff3: Format<Feature> = defineFeatureFormat('gff3', {
  extensions: ['.gff3', '.gff'],
  probe,
  loadOutFormatter: async () => (await import('./out-formatter.js')).gff3OutFormatter,
});
