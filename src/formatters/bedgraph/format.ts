import type { Feature } from '../../model/feature/feature.js';
import { readBedHead } from '../bed/lines.js';
import { defineFeatureFormat } from '../features/define-format.js';
import type { Format, Likelihood } from '../format.js';

function probe(head: Buffer): Likelihood | undefined {
  const found = readBedHead(head);
  if (found?.trackType === 'bedgraph') return 'certain';
  return (found?.columns?.length ?? 0) >= 4 ? 'possible' : undefined;
}

export const bedgraph: Format<Feature> = defineFeatureFormat('bedgraph', {
  extensions: ['.bedgraph', '.bdg', '.bg'],
  probe,
  loadOutFormatter: async () => (await import('./out-formatter.js')).bedgraphOutFormatter,
});
