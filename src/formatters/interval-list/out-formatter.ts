import type { Feature, FeatureHeader } from '../../model/feature/feature.js';
import { withChecks } from '../features/checked-decoder.js';
import { ColumnDecoder, type ColumnRules } from '../features/column-decoder.js';
import { readFeatureHeader } from '../features/read-header.js';
import { demand, demandWholeNumber } from '../features/strict.js';
import type { FramedOutFormatter } from '../format.js';

const RULES: ColumnRules = { title: 'an interval list', fewestColumns: 5, isComment: (line) => /^[@#]/.test(line) };

function checkStrictly({ header, contig }: Feature, spelled: () => string): void {
  const columns = spelled().split('\t');
  const length = header.dictionary.get(contig)?.length;
  demand(columns.length === 5, 'number of columns', String(columns.length), '5');
  demand(length !== undefined, 'contig', contig, 'named by an @SQ header line');
  demandWholeNumber('start', columns[1], 1);
  demandWholeNumber('end', columns[2], 0, length);
  demand(/^[-+]$/.test(columns[3]), 'strand', columns[3], '+ or -');
}

export const intervalListOutFormatter: FramedOutFormatter<Feature> = {
  unit: 'line',
  readHeader: (bytes, atEnd) => readFeatureHeader('interval-list', bytes, atEnd, (line) => line.startsWith('@')),
  createDecoder: (header, { checking }) =>
    withChecks(new ColumnDecoder(header as FeatureHeader, RULES), checking === 'strict' ? [checkStrictly] : []),
};
