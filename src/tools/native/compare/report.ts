import { formatFixed } from '../../../model/numbers.js';
import { VARIANT_TYPES } from './alleles.js';
import type { ReadComparison } from './compare-reads.js';
import type { VariantComparison } from './compare-variants.js';

export type ComparisonFormat = 'text' | 'tsv' | 'json';

/** The report of the `compare` command. */
export function formatComparison(
  comparison: VariantComparison | ReadComparison,
  format: ComparisonFormat = 'text',
): string {
  if (format === 'json') return `${JSON.stringify(comparison, (_, value) => value ?? null, 2)}\n`;
  const rows = 'inBoth' in comparison ? readRows(comparison) : variantRows(comparison);
  if (format === 'tsv') return rows.map((row) => `${row.join('\t')}\n`).join('');
  return alignColumns(rows) + ('inBoth' in comparison ? '' : describeFiltered(comparison));
}

function variantRows(comparison: VariantComparison): string[][] {
  const rows = [...VARIANT_TYPES, 'all' as const].map((type) => {
    const { truePositives, falsePositives, falseNegatives, precision, recall, f1, genotypeAgreement } =
      comparison[type];
    const ratios = [precision, recall, f1, genotypeAgreement].map((ratio) =>
      ratio === undefined ? '.' : formatFixed(ratio, 4),
    );
    return [type, ...[truePositives, falsePositives, falseNegatives].map(String), ...ratios];
  });
  return [['type', 'true', 'false', 'missed', 'precision', 'recall', 'F1', 'genotypes'], ...rows];
}

function describeFiltered({ filtered: { calls, truth } }: VariantComparison): string {
  return calls + truth === 0 ? '' : `Left out for their FILTER: ${calls} of the calls, ${truth} of the truth\n`;
}

function readRows({ onlyInFirst, onlyInSecond, inBoth, differing }: ReadComparison): string[][] {
  return Object.entries({
    'only in the first': onlyInFirst,
    'only in the second': onlyInSecond,
    'in both': inBoth,
    'differ in any way': differing.any,
    'differ in position': differing.position,
    'differ in mapping quality': differing.mappingQuality,
    'differ in duplicate flag': differing.duplicateFlag,
    'differ in base qualities': differing.baseQualities,
  }).map(([label, count]) => [label, String(count)]);
}

function alignColumns(rows: readonly string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return rows.map((row) => `${row.map(pad).join('  ')}\n`).join('');
}
