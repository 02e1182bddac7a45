import { formatFixed } from '../../../model/numbers.js';
import { type DuplicationMetrics, expectDistinct, type LibraryDuplication } from './metrics.js';

const COLUMNS: Readonly<Record<string, keyof LibraryDuplication>> = {
  LIBRARY: 'library',
  UNPAIRED_READS_EXAMINED: 'unpairedReads',
  READ_PAIRS_EXAMINED: 'pairs',
  SECONDARY_OR_SUPPLEMENTARY_RDS: 'secondaryOrSupplementaryReads',
  UNMAPPED_READS: 'unmappedReads',
  UNPAIRED_READ_DUPLICATES: 'unpairedDuplicates',
  READ_PAIR_DUPLICATES: 'pairDuplicates',
  READ_PAIR_OPTICAL_DUPLICATES: 'opticalPairDuplicates',
  PERCENT_DUPLICATION: 'duplicateShare',
  ESTIMATED_LIBRARY_SIZE: 'estimatedSize',
};
const MOST_MULTIPLES = 100;

/** In the layout of Picard MarkDuplicates. MultiQC names the sample after `input`, or else after the metrics file. */
export function formatDuplicationMetrics(metrics: DuplicationMetrics, { input }: { input?: string } = {}): string {
  const named = input === undefined ? '' : ` --INPUT ${input.replace(/[\s\p{Cc}]/gu, '_')}`;
  const lines = [
    '## htsjdk.samtools.metrics.StringHeader',
    `# lociflow markdup, in the layout of MarkDuplicates${named}`,
    '',
    '## METRICS CLASS\tpicard.sam.DuplicationMetrics',
    Object.keys(COLUMNS).join('\t'),
    ...metrics.libraries.map((row) =>
      Object.values(COLUMNS)
        .map((field) => formatCell(row[field]))
        .join('\t'),
    ),
    '',
    ...formatHistogram(metrics),
  ];
  return `${lines.join('\n')}\n\n`;
}

function formatHistogram({ libraries, setSizes }: DuplicationMetrics): string[] {
  const gains = libraries.length === 1 ? gainsFromMoreReads(libraries[0]) : new Map<number, number>();
  const columns = Object.entries({
    CoverageMult: gains,
    all_sets: setSizes.all,
    optical_sets: setSizes.optical,
    non_optical_sets: setSizes.nonOptical,
  }).filter(([, values]) => values.size > 0);
  if (columns.length === 0) return [];
  const bins = [...new Set(columns.flatMap(([, values]) => [...values.keys()]))].sort(
    (first, second) => first - second,
  );
  return [
    '## HISTOGRAM\tjava.lang.Double',
    [gains.size > 0 ? 'BIN' : 'set_size', ...columns.map(([name]) => name)].join('\t'),
    ...bins.map((bin) => [`${bin}.0`, ...columns.map(([, values]) => formatCell(values.get(bin) ?? 0))].join('\t')),
  ];
}

/** How many times the distinct pairs there would be, for each multiple of the sequencing done. */
function gainsFromMoreReads({ estimatedSize, pairs, pairDuplicates }: LibraryDuplication): Map<number, number> {
  const gains = new Map<number, number>();
  for (let multiple = 1; estimatedSize !== undefined && multiple <= MOST_MULTIPLES; multiple++) {
    gains.set(multiple, expectDistinct(estimatedSize, multiple * pairs) / (pairs - pairDuplicates));
  }
  return gains;
}

function formatCell(value: string | number | undefined): string {
  return typeof value === 'number' ? formatFixed(value, 6).replace(/\.?0+$/, '') : (value ?? '');
}
