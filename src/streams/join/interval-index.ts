import { type ContigKey, createContigKey } from '../../model/aliases.js';
import type { GenomicRecord, Header, Placed } from '../../model/record.js';
import { overlapEnd, overlapStart } from '../../model/region.js';
import type { Source } from '../types.js';
import type { KnownSide } from './contig-pairing.js';
import { HeldSpans } from './held-spans.js';
import { ANY_STRAND, Matches } from './matches.js';
import type { JoinOptions } from './options.js';
import { Side } from './side.js';
import type { SpanIndex } from './span-index.js';
import { payloadStart } from './spans.js';

type Position = Pick<GenomicRecord, 'contig' | 'start' | 'end'>;

/** Records in memory, to be looked up by overlap. It is built once, from any order, and can be the right side of many joins. */
export class IntervalIndex<R extends GenomicRecord = GenomicRecord> {
  readonly header: Header<R>;
  /** @internal */
  readonly side: KnownSide;
  /** @internal */
  readonly spans: HeldSpans;
  /** @internal */
  readonly aliases: JoinOptions['aliases'];
  private readonly keyOf: ContigKey;
  private readonly index: SpanIndex;
  private readonly matches = new Matches();

  /** @internal */
  constructor(side: KnownSide, spans: HeldSpans, aliases: JoinOptions['aliases']) {
    this.header = side.header as Header<R>;
    this.side = side;
    this.spans = spans;
    this.aliases = aliases;
    this.keyOf = createContigKey(aliases);
    this.index = spans.indexBy(this.keyOf);
  }

  /** Records without a position are left out. */
  static async build<R extends GenomicRecord>(
    source: Source<R>,
    { aliases, signal }: Pick<JoinOptions, 'aliases' | 'signal'> = {},
  ): Promise<IntervalIndex<R>> {
    const side = await Side.open(source, 'the index');
    const spans = new HeldSpans();
    for await (const block of side.spans({ payload: 'record', withStrand: true })) {
      signal?.throwIfAborted();
      spans.add({ ...block, payloadBase: 0, firstOrdinal: spans.table.count });
    }
    return new IntervalIndex(side, spans, aliases);
  }

  get size(): number {
    return this.spans.table.count;
  }

  /** The records that overlap a region or a record, by start. */
  overlapping({ contig, start = 0, end = 0 }: Position): Placed<R>[] {
    if (contig === undefined) return [];
    const { matches, header } = this;
    const { rows, payload } = this.spans.table;
    matches.count = 0;
    this.index
      .finderFor([this.keyOf(contig)])
      .find(0, overlapStart(start, end), overlapEnd(start, end), ANY_STRAND, matches);
    const view = (row: number): R => header.view(payload, payloadStart(rows, row), payloadStart(rows, row + 1));
    return Array.from(matches.rows.subarray(0, matches.count), view) as Placed<R>[];
  }
}
