import { formatFixed } from '../../../model/numbers.js';
import type { FlagCounts, FlagStatistics } from './counts.js';

export interface FlagstatReportOptions {
  readonly format?: 'text' | 'json' | 'tsv';
  /** Adds the duplicates by the state of their mates. */
  readonly duplicates?: boolean;
}

type Count = (counts: FlagCounts) => number;

interface Row {
  readonly label: string;
  /** Where JSON says it otherwise. */
  readonly key?: string;
  readonly count: Count;
  readonly shareOf?: Count;
}

const ROWS: readonly Row[] = [
  { label: 'total (QC-passed reads + QC-failed reads)', key: 'total', count: (counts) => counts.total },
  { label: 'primary', count: (counts) => counts.primary },
  { label: 'secondary', count: (counts) => counts.secondary },
  { label: 'supplementary', count: (counts) => counts.supplementary },
  { label: 'duplicates', count: (counts) => counts.duplicates },
  { label: 'primary duplicates', count: (counts) => counts.primaryDuplicates.total },
  { label: 'mapped', count: (counts) => counts.mapped, shareOf: (counts) => counts.total },
  { label: 'primary mapped', count: (counts) => counts.primaryMapped, shareOf: (counts) => counts.primary },
  { label: 'paired in sequencing', count: (counts) => counts.paired },
  { label: 'read1', count: (counts) => counts.first },
  { label: 'read2', count: (counts) => counts.last },
  { label: 'properly paired', count: (counts) => counts.properlyPaired, shareOf: (counts) => counts.paired },
  { label: 'with itself and mate mapped', count: (counts) => counts.bothMapped },
  { label: 'singletons', count: (counts) => counts.singletons, shareOf: (counts) => counts.paired },
  { label: 'with mate mapped to a different chr', count: (counts) => counts.mateOnOtherContig },
  {
    label: 'with mate mapped to a different chr (mapQ>=5)',
    key: 'with mate mapped to a different chr (mapQ >= 5)',
    count: (counts) => counts.mateOnOtherContigWellMapped,
  },
];

function duplicateRows(kind: 'primary' | 'secondary'): Row[] {
  const field = `${kind}Duplicates` as const;
  return [
    ...(kind === 'primary'
      ? []
      : [{ label: `${kind} duplicates`, count: (counts: FlagCounts) => counts[field].total }]),
    { label: `${kind} duplicates - both read and mate mapped`, count: (counts) => counts[field].bothMapped },
    { label: `${kind} duplicates - only read mapped`, count: (counts) => counts[field].onlyReadMapped },
    { label: `${kind} duplicates - across contigs`, count: (counts) => counts[field].acrossContigs },
  ];
}

/** Byte for byte what `samtools flagstat` prints, followed by the duplicates if they are asked for. */
export function formatFlagstat(statistics: FlagStatistics, options: FlagstatReportOptions = {}): string {
  const rows = options.duplicates ? [...ROWS, ...duplicateRows('primary'), ...duplicateRows('secondary')] : ROWS;
  if (options.format === 'json') return formatJson(statistics, rows);
  return rows.map((row) => (options.format === 'tsv' ? tsvRow : textRow)(statistics, row)).join('');
}

/** samtools divides in single precision, which shows in the last digit. */
function percentage(counts: FlagCounts, { count, shareOf }: Row): string | undefined {
  const total = shareOf?.(counts) ?? 0;
  return total === 0 ? undefined : formatFixed(Math.fround(Math.fround(count(counts)) / Math.fround(total)) * 100, 2);
}

function shares({ passed, failed }: FlagStatistics, row: Row): string[] {
  return [passed, failed].map((counts) => percentage(counts, row)).map((share) => (share ? `${share}%` : 'N/A'));
}

function textRow(statistics: FlagStatistics, row: Row): string {
  const label = row === ROWS[0] ? `in ${row.label}` : row.label;
  const share = row.shareOf ? ` (${shares(statistics, row).join(' : ')})` : '';
  return `${row.count(statistics.passed)} + ${row.count(statistics.failed)} ${label}${share}\n`;
}

function tsvRow(statistics: FlagStatistics, row: Row): string {
  const share = row.shareOf ? `${shares(statistics, row).join('\t')}\t${row.label} %\n` : '';
  return `${row.count(statistics.passed)}\t${row.count(statistics.failed)}\t${row.label}\n${share}`;
}

function formatJson({ passed, failed }: FlagStatistics, rows: readonly Row[]): string {
  const section = (name: string, counts: FlagCounts): string => {
    const lines = rows.flatMap((row) => [
      `  "${row.key ?? row.label}": ${row.count(counts)}`,
      ...(row.shareOf ? [`  "${row.label} %": ${percentage(counts, row) ?? 'null'}`] : []),
    ]);
    return ` "QC-${name} reads": { \n${lines.join(', \n')} \n }`;
  };
  return `{\n${section('passed', passed)},\n${section('failed', failed)}\n}\n`;
}
