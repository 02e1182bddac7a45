import { bed } from './bed/format.js';
import { bedgraph } from './bedgraph/format.js';
import type { Format } from './format.js';
import { gff3 } from './gff3/format.js';
import { gtf } from './gtf/format.js';
import { intervalList } from './interval-list/format.js';
import { narrowpeak } from './narrowpeak/format.js';

export { bed, bedgraph, gff3, gtf, intervalList, narrowpeak };
// GFF comes first, since its source and type may be numbers, as BED's start and end are.
export const featureFormats: readonly Format[] = [gff3, gtf, bed, bedgraph, narrowpeak, intervalList];
