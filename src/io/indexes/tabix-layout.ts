import type { ByteWriter } from '../../model/byte-writer.js';
import { decodeText, encodeText } from '../../model/text.js';
import type { IndexCursor } from './index-cursor.js';

/** How tabix finds the position in a line. Columns count from 1. */
export interface TabixColumns {
  /** 0 for any table, 1 for SAM, 2 for VCF; plus `ZERO_BASED`. */
  readonly preset: number;
  readonly contig: number;
  readonly start: number;
  readonly end: number;
}

/** What the index of a text file says about it. */
export interface TabixLayout extends TabixColumns {
  /** The character that begins header lines. */
  readonly comment: number;
  readonly skippedLines: number;
  /** The contigs that have records, by their numbers in the index. */
  readonly names: readonly string[];
}

const ZERO_BASED = 0x10000;
const BED: TabixColumns = { preset: ZERO_BASED, contig: 1, start: 2, end: 3 };
const GFF: TabixColumns = { preset: 0, contig: 1, start: 4, end: 5 };

/** By the name of the format. */
export const TABIX_COLUMNS: Readonly<Record<string, TabixColumns | undefined>> = {
  sam: { preset: 1, contig: 3, start: 4, end: 0 },
  vcf: { preset: 2, contig: 1, start: 2, end: 0 },
  bed: BED,
  bedgraph: BED,
  narrowpeak: BED,
  gff3: GFF,
  gtf: GFF,
  'interval-list': { ...BED, preset: 0 },
};

/** Whether an index made with `actual` knows the whole span of each record of a format that has `expected`. */
export function coversSpans(actual: TabixColumns, expected: TabixColumns): boolean {
  const kindOf = ({ preset }: TabixColumns): number => preset & ~ZERO_BASED;
  if (kindOf(actual) !== kindOf(expected) || actual.contig !== expected.contig) return false;
  return actual.start === expected.start && (kindOf(actual) !== 0 || actual.end === expected.end);
}

export function readTabixLayout(cursor: IndexCursor): TabixLayout {
  const [preset, contig, start, end, comment, skippedLines] = Array.from({ length: 6 }, () => cursor.uint32());
  const names = decodeText(cursor.take(cursor.uint32())).split('\0').slice(0, -1);
  return { preset, contig, start, end, comment, skippedLines, names };
}

export function writeTabixLayout(layout: TabixLayout, output: ByteWriter): void {
  const { preset, contig, start, end, comment, skippedLines } = layout;
  const names = encodeText(layout.names.map((name) => `${name}\0`).join(''));
  for (const field of [preset, contig, start, end, comment, skippedLines, names.length]) output.int32(field);
  output.copy(names);
}
