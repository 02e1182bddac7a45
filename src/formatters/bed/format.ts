import type { Feature } from '../../model/feature/feature.js';
import { defineFeatureFormat } from '../features/define-format.js';
import type { Format, Likelihood } from '../format.js';
import { readBedHead } from './lines.js';

function probe(head: Buffer): Likelihood | undefined {
  const found = readBedHead(head);
  if (found?.columns !== undefined) return 'likely';
  return found?.hasHeader ? 'possible' : undefined;
}

export const bed: Format<Feature> = defineFeatureFormat('bed', {
  extensions: ['.bed', '.bed3', '.bed4', '.bed6', '.bed12', '.broadpeak', '.gappedpeak'],
  probe,
  loadOutFormatter: async () => (await import('./out-formatter.js')).bedOutFormatter,
});
