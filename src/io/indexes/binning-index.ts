import { DataError, locate } from '../../model/errors.js';
import { checkLimit, MAX_CONTIGS } from '../../model/limits.js';
import { UNPLACED } from '../../model/resolve-regions.js';
import { BinScheme } from './bins.js';
import { ContigIndex, type LinearEntry, type RecordCounts } from './contig-index.js';
import { corruptIndex, IndexCursor } from './index-cursor.js';
import { readTabixLayout, type TabixLayout } from './tabix-layout.js';
import { compareOffsets, type VirtualOffset, type VirtualRange } from './virtual-offset.js';

export type BinningKind = 'bai' | 'csi' | 'tbi';

export const INDEX_MAGIC: Readonly<Record<BinningKind, string>> = { bai: 'BAI\x01', csi: 'CSI\x01', tbi: 'TBI\x01' };

const SMALLEST_LAYOUT = 28;
// Beyond these, bin numbers pass 32 bits or positions pass 62.
const MAX_DEPTH = 10;
const MAX_SHIFT = 32;

/** A BAI, CSI or TBI index. A contig's part is parsed when it is first asked for. */
export class BinningIndex {
  readonly kind: BinningKind;
  readonly scheme: BinScheme = BinScheme.standard;
  /** Present where contigs are numbered by the index itself, and not by the data's header. */
  readonly layout: TabixLayout | undefined;
  readonly contigCount: number;
  readonly unplacedCount: number | undefined;
  /** Where each contig's part begins in the index's bytes, and then where the last one ends. */
  readonly borders: number[] = [];
  private readonly lastNumber: number = -1;
  private readonly parsed = new Map<number, ContigIndex | undefined>();

  /** From decompressed bytes. `name` is for messages. */
  constructor(
    private readonly bytes: Buffer,
    readonly name: string,
  ) {
    const cursor = new IndexCursor(bytes, 4);
    this.kind = kindOf(bytes);
    if (this.kind === 'csi') {
      this.scheme = readScheme(cursor);
      const extra = new IndexCursor(cursor.take(cursor.uint32()));
      if (extra.left >= SMALLEST_LAYOUT) this.layout = readTabixLayout(extra);
    }
    this.contigCount = cursor.uint32();
    checkLimit('the number of contigs', this.contigCount, MAX_CONTIGS);
    if (this.kind === 'tbi') this.layout = readTabixLayout(cursor);
    if (this.layout !== undefined && this.layout.names.length !== this.contigCount) {
      throw corruptIndex(`it has ${this.layout.names.length} names for ${this.contigCount} contigs`);
    }
    this.borders.push(cursor.at);
    for (let number = 0, furthest = 0n; number < this.contigCount; number++) {
      const offset = this.skipContig(cursor);
      // tabix lists the unplaced reads of a SAM file as a contig.
      const isPlaced = this.layout?.names[number] !== UNPLACED;
      if (isPlaced && offset > furthest) [furthest, this.lastNumber] = [offset, number];
      this.borders.push(cursor.at);
    }
    this.unplacedCount = cursor.left >= 8 ? Number(cursor.uint64()) : undefined;
  }

  /** Undefined for a contig without records. */
  contig(number: number): ContigIndex | undefined {
    if (!(number >= 0 && number < this.contigCount)) return undefined;
    try {
      if (!this.parsed.has(number)) this.parsed.set(number, this.readContig(number));
    } catch (error) {
      throw locate(error, { file: this.name });
    }
    return this.parsed.get(number);
  }

  /** The contig whose records come last in the file. It need not be the last by number. */
  get lastContig(): ContigIndex | undefined {
    return this.contig(this.lastNumber);
  }

  /** Returns an offset among the contig's records, or 0 if it has none. */
  private skipContig(cursor: IndexCursor): VirtualOffset {
    let offset = 0n;
    for (let bins = cursor.uint32(); bins > 0; bins--) {
      const bin = cursor.uint32();
      if (this.kind === 'csi') cursor.skip(8);
      const at = cursor.skip(16 * cursor.uint32());
      if (offset === 0n && cursor.at > at && bin !== this.scheme.countsBin) offset = this.bytes.readBigUInt64LE(at + 8);
    }
    if (this.kind !== 'csi') cursor.skip(8 * cursor.uint32());
    return offset;
  }

  private readContig(number: number): ContigIndex | undefined {
    const { scheme } = this;
    const cursor = new IndexCursor(this.bytes, this.borders[number]);
    const bins = new Map<number, VirtualRange[]>();
    const linearIndex: LinearEntry[] = [];
    let counts: RecordCounts | undefined;
    for (let left = cursor.uint32(); left > 0; left--) {
      const bin = cursor.uint32();
      const offset = this.kind === 'csi' ? cursor.uint64() : undefined;
      const pairs = Array.from({ length: cursor.uint32() }, () => ({ start: cursor.uint64(), end: cursor.uint64() }));
      if (bin === scheme.countsBin) {
        counts = pairs[1] && { mapped: Number(pairs[1].start), unmapped: Number(pairs[1].end) };
        continue;
      }
      if (bin >= scheme.binCount || bins.has(bin)) throw corruptIndex(`bin ${bin} is out of range or comes twice`);
      if (pairs.some(({ start, end }) => end < start)) throw corruptIndex(`bin ${bin} ends before it starts`);
      const ranges = pairs.filter(({ start, end }) => start < end);
      ranges.sort((first, second) => compareOffsets(first.start, second.start));
      if (ranges.length > 0) bins.set(bin, ranges);
      if (offset !== undefined) linearIndex.push({ position: scheme.startOf(bin), offset });
    }
    for (let window = 0, windows = this.kind === 'csi' ? 0 : cursor.uint32(); window < windows; window++) {
      linearIndex.push({ position: window * scheme.windowSize, offset: cursor.uint64() });
    }
    return bins.size === 0 ? undefined : new ContigIndex(scheme, bins, linearIndex, counts);
  }
}

function kindOf(bytes: Buffer): BinningKind {
  const found = Object.entries(INDEX_MAGIC).find(([, magic]) => magic === bytes.toString('latin1', 0, 4));
  if (found === undefined) throw new DataError('is not a BAI, CSI or TBI index. Make it again with `lociflow index`');
  return found[0] as BinningKind;
}

function readScheme(cursor: IndexCursor): BinScheme {
  const [minShift, depth] = [cursor.uint32(), cursor.uint32()];
  if (minShift > MAX_SHIFT || depth > MAX_DEPTH) throw corruptIndex(`its shift is ${minShift} and its depth ${depth}`);
  return new BinScheme(minShift, depth);
}
