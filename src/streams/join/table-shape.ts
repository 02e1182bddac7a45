import { NEWLINE } from '../../formatters/text-lines.js';
import { parseFloatText } from '../../model/numbers.js';
import type { Header } from '../../model/record.js';
import { decodeText } from '../../model/text.js';
import type { VariantHeader } from '../../model/variant/variant.js';
import type { Warn } from '../../model/warnings.js';
import type { KnownSide } from './contig-pairing.js';
import type { SpanBlock } from './side.js';

/** The columns that one side takes in a table. */
export class TableShape {
  private first: string[] | undefined;
  private blankLine: Buffer | undefined;

  /** The first line sets the shape. */
  see({ payload }: SpanBlock): string[] {
    this.first ??= decodeText(payload, 0, payload.indexOf(NEWLINE)).split('\t');
    return this.first;
  }

  /** Warns of lines of unequal width, which put what follows them under the wrong columns. */
  check(block: SpanBlock, side: KnownSide, warn: Warn): void {
    const { tabCount, count } = block;
    const width = this.see(block).length;
    if (tabCount === undefined || tabCount === count * (width - 1)) return;
    warn(`${side.name}: not all lines have ${width} columns, as the first has, so the result's columns don't line up`);
  }

  /** The line that stands for a missing record, without its line end. It is bedtools'. */
  blank(header: Header): Buffer {
    this.blankLine ??= Buffer.from(blankColumns(header, this.first).join('\t'));
    return this.blankLine;
  }
}

function blankColumns(header: Header, first: readonly string[] | undefined): string[] {
  const { kind, textFormat } = header;
  const dots = (count: number, unknown: readonly number[]): string[] =>
    Array.from({ length: count }, (_, column) => (unknown.includes(column) ? '-1' : '.'));
  if (kind === 'variant') {
    const sampleCount = (header as VariantHeader).samples.length;
    return dots(first?.length ?? (sampleCount > 0 ? 9 + sampleCount : 8), [1]);
  }
  if (textFormat === 'gff3' || textFormat === 'gtf') return dots(first?.length ?? 9, [3, 4]);
  if (first === undefined) return kind === 'alignment' ? dots(6, [1, 2, 4]) : dots(3, [1, 2]);
  return dots(first.length, hasScoreColumn(first) ? [1, 2, 4] : [1, 2]);
}

/** bedtools knows a score only in BED of 5, 6 or 12 columns. */
function hasScoreColumn(columns: readonly string[]): boolean {
  if (columns.length === 5) return parseFloatText(columns[4]) !== undefined;
  const isBed12 = columns.length === 12 && [6, 7, 9].every((column) => /^\d+$/.test(columns[column]));
  return (columns.length === 6 || isBed12) && /^[-+.*]$/.test(columns[5]);
}
