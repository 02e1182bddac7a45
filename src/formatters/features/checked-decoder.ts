import type { Feature } from '../../model/feature/feature.js';
import { decodeText } from '../../model/text.js';
import type { Decoder } from '../format.js';
import { trimLineEnd } from '../text-lines.js';

/** Throws a `DataError` for a feature that won't do. `spelled` gives its line as the file has it. */
export type FeatureCheck = (feature: Feature, spelled: () => string) => void;

export function withChecks(decoder: Decoder<Feature>, checks: readonly FeatureCheck[]): Decoder<Feature> {
  if (checks.length === 0) return decoder;
  return {
    findEnd: decoder.findEnd.bind(decoder),
    guessStart: decoder.guessStart?.bind(decoder),
    decode(bytes, start, end) {
      const feature = decoder.decode(bytes, start, end);
      if (feature === undefined) return undefined;
      for (const check of checks) check(feature, () => decodeText(bytes, start, trimLineEnd(bytes, start, end)));
      return feature;
    },
  };
}
