import type { Feature, FeatureHeader } from '../../model/feature/feature.js';
import type { FeatureFormat } from '../../model/feature/layout.js';
import { type FeatureCheck, withChecks } from '../features/checked-decoder.js';
import { readFeatureHeader } from '../features/read-header.js';
import type { FramedOutFormatter } from '../format.js';
import { BedDecoder } from './decoder.js';
import { isColumnNames, isHeaderLine } from './lines.js';
import { checkBedStrictly, createSpellingCheck } from './strict.js';

export interface BedDialect {
  readonly format: FeatureFormat;
  readonly check?: FeatureCheck;
  readonly strictCheck: FeatureCheck;
}

export function createBedOutFormatter({ format, check, strictCheck }: BedDialect): FramedOutFormatter<Feature> {
  return {
    unit: 'line',
    readHeader(bytes, atEnd) {
      // As a comment, a row of column names troubles no other program.
      const spell = (line: string): string => (isHeaderLine(line) ? line : `#${line}`);
      return readFeatureHeader(format, bytes, atEnd, (line) => isHeaderLine(line) || isColumnNames(line), spell);
    },
    createDecoder(header, { checking }) {
      const strictChecks = checking === 'strict' ? [createSpellingCheck(), strictCheck] : [];
      return withChecks(new BedDecoder(header as FeatureHeader), [...(check ? [check] : []), ...strictChecks]);
    },
  };
}

export const bedOutFormatter: FramedOutFormatter<Feature> = createBedOutFormatter({
  format: 'bed',
  strictCheck: (feature) => checkBedStrictly(feature, feature.columns),
});
