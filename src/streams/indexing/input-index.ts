import type { BinningIndex } from '../../io/indexes/binning-index.js';
import type { ContigIndex } from '../../io/indexes/contig-index.js';
import { readRanges } from '../../io/indexes/read-ranges.js';
import { mergeRanges, type VirtualOffset, type VirtualRange, virtualOffset } from '../../io/indexes/virtual-offset.js';
import { isRemote } from '../../io/location.js';
import type { Alignment } from '../../model/alignment/alignment.js';
import { Flag } from '../../model/alignment/flags.js';
import { DataError } from '../../model/errors.js';
import { unescapeGff3 } from '../../model/feature/attributes.js';
import type { GenomicRecord } from '../../model/record.js';
import type { RegionSet } from '../../model/region-set.js';
import type { VariantHeader } from '../../model/variant/variant.js';
import { mostBlockBatchContent } from '../reading/block-batch-content.js';
import type { Body, FramedInput } from '../reading/open-input.js';
import { namesByNumber } from './contig-numbers.js';
import { type LocatedRecord, sampleRecords } from './sample-records.js';

// A seek on a disk costs less than inflating a block. A request costs as much as many blocks.
const WORTH_A_SEEK = 0;
const WORTH_A_REQUEST = 512 * 1024;
const QUICKLY_READ = 2 * 1024 * 1024;

/** An index together with the BGZF file that it belongs to. */
export class InputIndex {
  /** The contigs that it knows, with or without records. */
  readonly names: readonly string[];
  private readonly numbers = new Map<string, number>();
  private firstOffset: VirtualOffset | undefined;

  constructor(
    private readonly input: FramedInput,
    readonly file: BinningIndex,
  ) {
    const listed = file.layout?.names.map((name) => (input.format.name === 'gff3' ? unescapeGff3(name) : name));
    (listed ?? namesByNumber(input)).forEach((name, number) => {
      if (name !== undefined && !this.numbers.has(name)) this.numbers.set(name, number);
    });
    this.names = [...this.numbers.keys()];
  }

  /** Undefined for a contig without records. */
  contig(name: string): ContigIndex | undefined {
    return this.file.contig(this.numbers.get(name) ?? -1);
  }

  /** What follows the last placed record: the unplaced reads, and the end marker. */
  get unplaced(): VirtualRange {
    const end = virtualOffset(this.input.source.size ?? 0);
    return { start: this.file.lastContig?.span.end ?? this.firstOffset ?? end, end };
  }

  /** Ascending ranges that hold each record that overlaps the regions once, among others. */
  ranges(regions: RegionSet, withUnplaced = false): VirtualRange[] {
    // A zero-length interval overlaps the bases on both sides, but is indexed under one at most.
    const slack = this.input.header.kind === 'feature' ? 1 : 0;
    const reach = mayHideSpans(this.input) ? Infinity : slack;
    const ranges = this.names.flatMap((name) =>
      regions.on(name).flatMap(({ start, end }) => this.contig(name)?.ranges(start - reach, end + slack) ?? []),
    );
    if (withUnplaced) ranges.push(this.unplaced);
    return mergeRanges(ranges, isRemote(this.input.source) ? WORTH_A_REQUEST : WORTH_A_SEEK);
  }

  body(ranges: readonly VirtualRange[]): Body {
    const blockBatches = readRanges(this.input.source, ranges, mostBlockBatchContent(this.input.format));
    return { first: Buffer.alloc(0), blockBatches, countBefore: undefined };
  }

  /** The body of a query, once its first records are seen to be where the index puts them. */
  async seek(ranges: readonly VirtualRange[]): Promise<Body> {
    await this.input.body.blockBatches[Symbol.asyncIterator]().return?.();
    if (ranges.length > 0) await this.verifyAt(ranges[0].start);
    return this.body(ranges);
  }

  /** Times say nothing, since copying changes them. So the records at both ends must be where the index puts them. */
  async verify(): Promise<void> {
    const { file, input } = this;
    const declared = input.header.dictionary.size;
    if (file.layout === undefined && input.header.kind === 'alignment' && file.contigCount > declared) {
      throw this.mismatch(`it has ${file.contigCount} contigs, and the file ${declared}`);
    }
    const first = await this.verifyAt(undefined);
    this.firstOffset = first[0]?.offset;
    const last = this.file.lastContig;
    if (last === undefined) return;
    await this.verifyAt(last.floor(Infinity), true);
    await this.verifyAt(last.span.end);
  }

  /** Checks the block of records that begins at an offset, or at the end of the header. */
  private async verifyAt(offset: VirtualOffset | undefined, needsRecord = false): Promise<LocatedRecord[]> {
    const sample = await sampleRecords(this.input, offset);
    if (sample === undefined || (needsRecord && sample[0]?.record.contig === undefined)) {
      throw this.mismatch('it points to where no record begins');
    }
    const lacking = this.findLacking(sample);
    if (lacking === undefined) return sample;
    throw this.mismatch(`it lacks the record at ${lacking.contig}:${(lacking.start ?? 0) + 1}`);
  }

  private findLacking(sample: readonly LocatedRecord[]): GenomicRecord | undefined {
    const { windowSize } = this.file.scheme;
    let near: { contig: string; from: number; ranges: VirtualRange[] } | undefined;
    return sample.find(({ record, offset }) => {
      const { contig, start = 0 } = record;
      if (contig === undefined || coversNothing(record)) return false;
      const from = Math.max(0, start - (start % windowSize));
      if (near?.contig !== contig || near.from !== from) {
        near = { contig, from, ranges: this.contig(contig)?.ranges(from, from + windowSize) ?? [] };
      }
      return !near.ranges.some((range) => range.start <= offset && offset < range.end);
    })?.record;
  }

  private mismatch(reason: string): DataError {
    const { name } = this.input.source;
    const advice = 'Make it again with `lociflow index`, or read without it by --no-index';
    return new DataError(`this index belongs to other data than ${name}: ${reason}. ${advice}`, {
      file: this.file.name,
    });
  }
}

/** Tools differ in where they index these. */
function coversNothing(record: GenomicRecord): boolean {
  return record.start === record.end || (record.kind === 'alignment' && (record as Alignment).hasFlag(Flag.unmapped));
}

/**
 * Older htslib indexes a symbolic allele without `END` as one base, whatever its `SVLEN`. Where such alleles are
 * likely, or where it costs little, a query begins at the start of the contig.
 */
function mayHideSpans({ header, source }: FramedInput): boolean {
  if (header.kind !== 'variant') return false;
  const { info } = header as VariantHeader;
  return info.has('SVLEN') && (!info.has('END') || (source.size ?? 0) <= QUICKLY_READ);
}
