import { countColumns } from '../../model/feature/columns.js';
import type { Feature } from '../../model/feature/feature.js';
import { createBedOutFormatter } from '../bed/out-formatter.js';
import { checkBedStrictly } from '../bed/strict.js';
import { requireColumns } from '../features/positions.js';
import { demand, demandNumber, demandWholeNumber } from '../features/strict.js';
import type { FramedOutFormatter } from '../format.js';

const COLUMN_COUNT = 10;

export const narrowpeakOutFormatter: FramedOutFormatter<Feature> = createBedOutFormatter({
  format: 'narrowpeak',
  check(feature) {
    const { bytes, offset, limit } = feature;
    if (countColumns(bytes, offset, limit) < COLUMN_COUNT) requireColumns(feature.columns, COLUMN_COUNT, 'narrowPeak');
  },
  strictCheck(feature) {
    const { columns, start, end } = feature;
    demand(columns.length === COLUMN_COUNT, 'number of columns', String(columns.length), String(COLUMN_COUNT));
    checkBedStrictly(feature, columns.slice(0, 6));
    for (const [index, field] of ['signalValue', 'pValue', 'qValue'].entries()) demandNumber(field, columns[6 + index]);
    demandWholeNumber('peak', columns[9].trim(), -1, end - start);
  },
});
