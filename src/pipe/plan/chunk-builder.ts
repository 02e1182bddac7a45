import type { Span, UnreadRange } from '../spec/chunk.js';
import { RangeList } from '../store/range-list.js';

/** Records that are being gathered for a chunk, as ranges in the store of each input. */
export class ChunkBuilder {
  readonly spans: Span[] = [];
  readonly unread: UnreadRange[] = [];
  readonly feeds: RangeList[];
  firstRecord: number | undefined = undefined;
  fedRecords = 0;
  records = 0;
  bytes = 0;

  constructor(inputCount: number) {
    this.feeds = Array.from({ length: inputCount }, () => new RangeList());
  }

  feed(input: number, offset: number, size: number): void {
    this.feeds[input].add(offset, offset + size);
    this.fedRecords++;
  }

  own(size: number): void {
    this.records++;
    this.bytes += size;
  }

  addUnread(range: UnreadRange, offset: number, size: number): void {
    this.unread.push(range);
    this.feeds[0].add(offset, offset + size);
    this.bytes += size;
  }

  append(other: ChunkBuilder): void {
    this.unread.push(...other.unread);
    this.spans.push(...other.spans);
    for (const [input, ranges] of other.feeds.entries()) this.feeds[input].addAll(ranges);
    this.fedRecords += other.fedRecords;
    this.records += other.records;
    this.bytes += other.bytes;
  }
}
