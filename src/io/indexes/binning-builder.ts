import { ByteWriter } from '../../model/byte-writer.js';
import { checkLimit } from '../../model/limits.js';
import { END_MARKER } from '../bgzf/block.js';
import { compressBlocks, DEFAULT_LEVEL } from '../bgzf/compress.js';
import { type BinningKind, INDEX_MAGIC } from './binning-index.js';
import { BinScheme } from './bins.js';
import { ContigBuilder } from './contig-builder.js';
import { packContig, writeContig, writeUint64 } from './pack-contig.js';
import { type TabixLayout, writeTabixLayout } from './tabix-layout.js';
import type { VirtualOffset } from './virtual-offset.js';

/** The reach of the deepest CSI that htslib reads: 2,199 Gb. */
const MAX_POSITION = 2 ** 41;

export interface BinningForm {
  /** It becomes CSI where the others can't reach. */
  readonly kind: BinningKind;
  /** The longest declared contig. */
  readonly longest: number;
  readonly contigCount: number;
  readonly layout: TabixLayout | undefined;
}

/** Makes a BAI, CSI or TBI from sorted records. Offsets count the file's decompressed bytes. */
export class BinningBuilder {
  private readonly packed = new ByteWriter();
  private readonly parts = new Map<number, [number, number]>();
  private current: ContigBuilder | undefined;
  private number = -1;
  private lastEnd = 0;
  private furthest = 0;
  private unplacedCount = 0;

  constructor(private readonly locate: (offset: number) => VirtualOffset) {}

  beginContig(number: number): void {
    this.endContig();
    this.current = new ContigBuilder(this.locate);
    this.number = number;
  }

  add(start: number, end: number, isMapped: boolean, offset: number, limit: number): void {
    const contig = this.current as ContigBuilder;
    if (end > MAX_POSITION) checkLimit('a position in an index', end, MAX_POSITION);
    const from = Math.max(0, start);
    contig.add(from, Math.max(from + 1, end), offset);
    if (isMapped) contig.mapped++;
    else contig.unmapped++;
    this.lastEnd = limit;
  }

  addUnplaced(): void {
    this.endContig();
    this.unplacedCount++;
  }

  /** The kind that it came to be, and the bytes of its file. */
  finish({ kind: wanted, longest, contigCount, layout }: BinningForm): { kind: BinningKind; bytes: Buffer } {
    this.endContig();
    const scheme = BinScheme.reaching(Math.min(MAX_POSITION, Math.max(longest, this.furthest)));
    const kind = scheme === BinScheme.standard ? wanted : 'csi';
    const output = new ByteWriter(this.packed.length);
    output.text(INDEX_MAGIC[kind]);
    if (kind === 'csi') writeScheme(scheme, layout, output);
    output.int32(contigCount);
    if (kind === 'tbi' && layout !== undefined) writeTabixLayout(layout, output);
    for (let number = 0; number < contigCount; number++) {
      const part = this.parts.get(number);
      writeContig(part && this.packed.bytes.subarray(...part), kind, scheme, output);
    }
    writeUint64(output, this.unplacedCount);
    return { kind, bytes: kind === 'bai' ? output.written() : compress(output.written()) };
  }

  private endContig(): void {
    const { current, packed } = this;
    if (current === undefined) return;
    const start = packed.length;
    current.finish(this.lastEnd);
    packContig(current, packed);
    this.parts.set(this.number, [start, packed.length]);
    this.furthest = Math.max(this.furthest, current.end);
    this.current = undefined;
  }
}

function writeScheme({ minShift, depth }: BinScheme, layout: TabixLayout | undefined, output: ByteWriter): void {
  const extra = new ByteWriter();
  if (layout !== undefined) writeTabixLayout(layout, extra);
  for (const field of [minShift, depth, extra.length]) output.int32(field);
  output.copy(extra.written());
}

function compress(content: Buffer): Buffer {
  const blocks = new ByteWriter();
  compressBlocks(content, DEFAULT_LEVEL, blocks);
  blocks.copy(END_MARKER);
  return blocks.written();
}
