import type { Feature } from '../../model/feature/feature.js';
import { demand, demandNumber, demandWholeNumber } from '../features/strict.js';

/** The rules for the first eight columns, which GFF3 and GTF share. */
export function checkGffColumns(columns: readonly string[], strands: readonly string[]): void {
  const [, source, type, start, end, score, strand, phase] = columns;
  demand(columns.length === 9, 'number of columns', String(columns.length), '9');
  demand(source !== '', 'source', source, 'a word, or .');
  demand(type !== '' && type !== '.', 'type', type, 'given');
  demandWholeNumber('start', start, 1);
  demandWholeNumber('end', end, Number(start));
  if (score !== '.') demandNumber('score', score);
  demand(strands.includes(strand), 'strand', strand, `one of ${strands.join(' ')}`);
  if (phase !== '.' || type === 'CDS') demandWholeNumber('phase', phase, 0, 2);
}

export function checkGff3Strictly(_feature: Feature, spelled: () => string): void {
  const columns = spelled().split('\t');
  checkGffColumns(columns, ['+', '-', '.', '?']);
  const [contig, attributes] = [columns[0], columns[8]];
  demand(/^[\w.:^*$@!+?|%-]+$/.test(contig), 'contig', contig, 'of letters, digits and .:^*$@!+_?-| or escaped');
  for (const column of columns) demand(!/%(?![\da-f]{2})/i.test(column), 'text', column, 'spelled with %25 for %');
  if (attributes === '.') return;
  for (const pair of attributes.replace(/;$/, '').split(';')) {
    demand(/^[^=]+=[^=]+$/.test(pair), 'attribute', pair, 'of the form key=value, with %3D for any other =');
  }
}
