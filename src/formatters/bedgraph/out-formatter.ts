import type { Feature } from '../../model/feature/feature.js';
import { createBedOutFormatter } from '../bed/out-formatter.js';
import { requireColumns } from '../features/positions.js';
import { demand } from '../features/strict.js';
import type { FramedOutFormatter } from '../format.js';

export const bedgraphOutFormatter: FramedOutFormatter<Feature> = createBedOutFormatter({
  format: 'bedgraph',
  check(feature) {
    if (feature.score !== undefined) return;
    const { columns } = feature;
    requireColumns(columns, 4, 'bedGraph');
    demand(columns[3] === '.' || columns[3] === 'NA', 'value', columns[3], 'a number');
  },
  strictCheck({ columns, score }) {
    demand(columns.length === 4, 'number of columns', String(columns.length), '4');
    demand(Number.isFinite(score), 'value', columns[3], 'a number');
  },
});
