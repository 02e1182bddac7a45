import type { Feature } from '../../model/feature/feature.js';
import type { Batch, Header } from '../../model/record.js';
import type { Variant } from '../../model/variant/variant.js';
import { isOnTarget } from '../spec/chunk.js';
import type { FileSlice } from '../spec/file-slice.js';
import type { FilteredOutput, OnContigs } from '../spec/result.js';
import { readSlice } from '../store/read-slice.js';
import { findOnContigs } from '../workdir/read-outcomes.js';
import { Clipper } from './clip.js';
import type { HeaderUnion } from './headers.js';
import { BlockJoiner } from './join-blocks.js';
import { isReferenceBlock } from './reference-blocks.js';
import { extentOf } from './rows.js';
import type { Segment, ToolRun } from './segment.js';
import { lastSpan } from './segment.js';

/** A chunk's records where they are stored, so that a writer can copy their bytes. It lasts until the next output. */
export interface StoredOutput {
  /** The union of the headers so far. */
  readonly header: Header;
  readonly ownHeader: Header;
  readonly slice: FileSlice;
  readonly run: ToolRun;
}

export type ChunkOutput = StoredOutput | (Batch & { readonly run?: ToolRun });

/** Turns final segments into the result's records, under the union of their headers. */
export class Assembler {
  private readonly clipper: Clipper | undefined;
  private readonly joiner = new BlockJoiner();

  constructor(
    private readonly headers: HeaderUnion,
    isClipped: boolean,
  ) {
    this.clipper = isClipped ? new Clipper() : undefined;
  }

  /** `slice` has the segment's own records, and `ownHeader` is in the union. */
  async *add(segment: Segment, slice: FileSlice, ownHeader: Header): AsyncGenerator<ChunkOutput> {
    const header = this.headers.header as Header;
    const { clipper } = this;
    const { run } = segment;
    if (clipper !== undefined && segment.spans.length > 0) {
      const byContig = new Map(segment.spans.map((span) => [span.contig, span]));
      for await (const { records } of readSlice(slice)) {
        yield { header, run, records: clipper.push(records as readonly Feature[], byContig) };
      }
    } else if (segment.joinsAtStart || segment.joinsAtEnd) {
      if (segment.joinsAtStart) await this.joinBlocks(segment);
      const { contig, ownEnd: position } = lastSpan(segment);
      const cut = segment.joinsAtEnd ? { contig, position } : undefined;
      for await (const { records } of readSlice(slice)) {
        yield { header, run, records: this.joiner.push(records as readonly Variant[], cut) };
      }
    } else yield { header, ownHeader, slice, run };
  }

  /** What is held for a segment that turned out to have no output, or for none. */
  *flush(isLast: boolean): Generator<Batch> {
    const { header } = this.headers;
    const records = [...this.joiner.push([], undefined), ...((isLast && this.clipper?.finish()) || [])];
    if (header !== undefined && records.length > 0) yield { header, records };
  }

  private async joinBlocks({ run, spans: [span] }: Segment): Promise<void> {
    const { contig, ownStart: cut } = span;
    const { all } = (await findOnContigs(run.outcome.output as FilteredOutput)) as OnContigs;
    const arriving: Variant[] = [];
    let nextStart = Infinity;
    for await (const { records } of readSlice(all)) {
      for (const variant of (records as readonly Variant[]).filter((record) => record.contig === contig)) {
        if (variant.start >= cut) nextStart = Math.min(nextStart, variant.start);
        else if (variant.end > cut && isReferenceBlock(variant.columns()) && isOnTarget(span, extentOf(variant))) {
          arriving.push(variant.detach());
        }
      }
      if (nextStart < Infinity) break;
    }
    // That may be past the segment's end: a block over bases without reads goes on through it.
    this.joiner.join(arriving, contig, cut, nextStart < Infinity ? nextStart : span.ownEnd);
  }
}
