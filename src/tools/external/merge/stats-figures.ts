import { formatExponent, formatFixed } from '../../../model/numbers.js';

/** The section `SN` of samtools stats, by label. */
export type Figures = ReadonlyMap<string, string>;
type Formula = (count: (label: string) => number) => string;

const COUNTS = new Set(
  `raw total sequences,filtered sequences,sequences,1st fragments,last fragments,reads mapped,reads mapped and paired,
  reads unmapped,reads properly paired,reads paired,reads duplicated,reads MQ0,reads QC failed,non-primary alignments,
  supplementary alignments,total length,total first fragment length,total last fragment length,bases mapped,
  bases mapped (cigar),bases trimmed,bases duplicated,mismatches`
    .split(/,\s*/)
    .map((label) => `${label}:`),
);

/** As C divides where one side is a `float`. */
const ratio = (above: number, below: number): number => below && Math.fround(Math.fround(above) / Math.fround(below));
const meanLength =
  (length: string, reads: string): Formula =>
  (count) =>
    formatFixed(ratio(count(length), count(reads)), 0);

/** Where there are several, the one that gives each chunk's own figure is that of the installed version. */
const FORMULAS: Readonly<Record<string, readonly Formula[]>> = {
  'error rate:': [(count) => formatExponent(ratio(count('mismatches:'), count('bases mapped (cigar):')))],
  'average length:': [
    (count) => String(count('sequences:') && Math.floor(count('total length:') / count('sequences:'))),
    meanLength('total length:', 'sequences:'),
  ],
  'average first fragment length:': [meanLength('total first fragment length:', '1st fragments:')],
  'average last fragment length:': [meanLength('total last fragment length:', 'last fragments:')],
  'percentage of properly paired reads (%):': [
    (count) => formatFixed(ratio(100 * count('reads properly paired:'), count('sequences:')), 1),
  ],
};

/** Undefined for a figure that does not follow from the chunks' figures. */
export function mergeFigure(label: string, parts: readonly Figures[]): string | number | undefined {
  const valuesOf = (name: string): number[] => parts.map((part) => Number(part.get(name)));
  const sumOf = (name: string): number => valuesOf(name).reduce((sum, value) => sum + value, 0);
  if (COUNTS.has(label)) return sumOf(label);
  if (label.startsWith('maximum ')) return valuesOf(label).reduce((most, value) => Math.max(most, value), 0);
  if (label === 'is sorted:') return Number(valuesOf(label).every(Boolean));
  const fits = (formula: Formula): boolean =>
    parts.every((part) => formula((name) => Number(part.get(name))) === part.get(label));
  return FORMULAS[label]?.find(fits)?.(sumOf);
}
