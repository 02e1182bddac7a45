import type { Feature } from '../../model/feature/feature.js';
import type { FeatureFormat } from '../../model/feature/layout.js';
import type { Format } from '../format.js';

type OwnParts = Pick<Format<Feature>, 'extensions' | 'probe' | 'loadOutFormatter'>;

export function defineFeatureFormat(name: FeatureFormat, parts: OwnParts): Format<Feature> {
  return {
    name,
    kind: 'feature',
    encoding: 'text',
    ...parts,
    loadInFormatter: async () => (await import('./in-formatter.js')).featureInFormatter,
    async loadConversion(from, warn) {
      return from.textFormat === name ? undefined : (await import('./convert.js')).convertToFeatures(from, name, warn);
    },
  };
}
