import { BinningBuilder } from '../../io/indexes/binning-builder.js';
import type { BinningKind } from '../../io/indexes/binning-index.js';
import { encodeSplittingIndex } from '../../io/indexes/splitting-index.js';
import { TABIX_COLUMNS, type TabixLayout } from '../../io/indexes/tabix-layout.js';
import type { VirtualOffset } from '../../io/indexes/virtual-offset.js';
import type { Alignment } from '../../model/alignment/alignment.js';
import { Flag } from '../../model/alignment/flags.js';
import type { Feature } from '../../model/feature/feature.js';
import type { GenomicRecord } from '../../model/record.js';
import { SortOrderCheck } from '../../model/sort-order.js';
import type { FramedInput } from '../reading/open-input.js';
import { namesByNumber } from './contig-numbers.js';

export interface IndexFile {
  /** What is added to the data's name, without the dot. */
  readonly extension: string;
  readonly bytes: Buffer;
}

/** Builds one index from all records in turn. Their offsets count the file's decompressed bytes. */
export interface Collector {
  add(record: GenomicRecord, offset: number, limit: number): void;
  finish(fileSize: number): IndexFile;
}

export type Locate = (offset: number) => VirtualOffset;

export function collectBins(input: FramedInput, locate: Locate, asCsi: boolean): Collector {
  const { header, format, source } = input;
  const hasReads = header.kind === 'alignment';
  const isNumbered = hasReads || format.name === 'bcf';
  const names = isNumbered ? namesByNumber(input) : [];
  const numbers = new Map(names.map((name, number) => [name, number] as const).reverse());
  const builder = new BinningBuilder(locate);
  const order = new SortOrderCheck(header, source.name);
  return {
    add(record, offset, limit) {
      const { contig, start = 0 } = record;
      const isFirst = order.check(contig, start);
      if (contig === undefined) return builder.addUnplaced();
      if (isFirst) builder.beginContig(numbers.get(contig) ?? names.push(spelling(record, contig)) - 1);
      const isMapped = !hasReads || !(record as Alignment).hasFlag(Flag.unmapped);
      builder.add(start, record.end as number, isMapped, offset, limit);
    },
    finish() {
      const usual: BinningKind = hasReads ? 'bai' : 'tbi';
      const { kind, bytes } = builder.finish({
        kind: asCsi || format.name === 'bcf' ? 'csi' : usual,
        longest: header.dictionary.contigs.reduce((most, { length = 0 }) => Math.max(most, length), 0),
        contigCount: names.length,
        layout: isNumbered ? undefined : describeText(input, names as string[]),
      });
      return { extension: kind, bytes };
    },
  };
}

/** tabix knows a contig as the file spells it, with the escapes of GFF3. */
function spelling(record: GenomicRecord, contig: string): string {
  return record.kind === 'feature' ? ((record as Feature).column(0) ?? contig) : contig;
}

function describeText({ format, header, body }: FramedInput, names: readonly string[]): TabixLayout | undefined {
  const columns = TABIX_COLUMNS[format.name];
  const comment = format.name === 'interval-list' ? '@' : '#';
  const skippedLines = header.lines.every((line) => line.startsWith(comment)) ? 0 : (body.countBefore ?? 0);
  return columns && { ...columns, comment: comment.charCodeAt(0), skippedLines, names };
}

export function collectSplits(input: FramedInput, locate: Locate, granularity: number): Collector {
  const offsets: VirtualOffset[] = [];
  let recordCount = 0;
  let end = input.bodyOffset ?? 0;
  return {
    add(_record, offset, limit) {
      if (recordCount++ % granularity === 0) offsets.push(locate(offset));
      end = limit;
    },
    finish(fileSize) {
      offsets.push(locate(end));
      return { extension: 'sbi', bytes: encodeSplittingIndex({ fileSize, recordCount, granularity, offsets }) };
    },
  };
}
