import type { Feature, FeatureHeader } from '../../model/feature/feature.js';
import { isHeaderLine } from '../bed/lines.js';
import { withChecks } from '../features/checked-decoder.js';
import { ColumnDecoder } from '../features/column-decoder.js';
import { readFeatureHeader } from '../features/read-header.js';
import { demand } from '../features/strict.js';
import type { FramedOutFormatter } from '../format.js';
import { GFF_RULES } from '../gff3/out-formatter.js';
import { checkGffColumns } from '../gff3/strict.js';

const ATTRIBUTES = /^(?: *[^\s;"#]+ +(?:"[^"]*"|[^\s;"]+);)+ *(?:#.*)?$/;

function checkStrictly({ attributes, type }: Feature, spelled: () => string): void {
  const columns = spelled().split('\t');
  checkGffColumns(columns, ['+', '-', '.']);
  const text = columns[8];
  demand(ATTRIBUTES.test(text), 'attribute column', text, 'of the form key "value"; key "value";');
  // Ensembl and GENCODE have gene lines, which belong to no transcript.
  for (const key of type === 'gene' ? ['gene_id'] : ['gene_id', 'transcript_id']) {
    demand(key in attributes, 'attribute column', text, `one with ${key}`);
  }
}

export const gtfOutFormatter: FramedOutFormatter<Feature> = {
  unit: 'line',
  readHeader: (bytes, atEnd) => readFeatureHeader('gtf', bytes, atEnd, isHeaderLine),
  createDecoder(header, { checking }) {
    const decoder = new ColumnDecoder(header as FeatureHeader, { ...GFF_RULES, title: 'GTF' });
    return withChecks(decoder, checking === 'strict' ? [checkStrictly] : []);
  },
};
