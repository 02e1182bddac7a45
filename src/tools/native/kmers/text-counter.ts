import type { ByteWriter } from '../../../model/byte-writer.js';
import { reverseComplement } from '../../../model/sequence/letters.js';
import { type CountRange, isInShard, type KmerCounter, type Shard } from './counter.js';
import { COUNT_BASES, type KmerKind, LETTERS, wordsOf } from './layout.js';

const MOST_MAP_ENTRIES = 2 ** 23;

/** FNV-1a. */
function hashOf(kmer: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < kmer.length; at++) hash = Math.imul(hash ^ kmer.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

/** For k-mers too long to pack into two words. */
export class TextCounter implements KmerCounter {
  readonly isLargest = true;
  private counts = new Map<string, number>();
  private shard: Shard = { bits: 0, prefix: 0 };

  constructor(
    private readonly kind: KmerKind,
    private readonly mostKmers: number,
  ) {}

  get size(): number {
    return this.counts.size;
  }

  reset(shard: Shard): void {
    this.shard = shard;
    this.counts = new Map();
  }

  add(words: Int32Array, start: number, end: number): number {
    const { k } = this.kind;
    let at = start;
    for (; at < end && at + wordsOf(words[at] >>> 24, k) <= end; at += wordsOf(words[at] >>> 24, k)) {
      const letters = Buffer.allocUnsafe((words[at] >>> 24) + k - 1);
      for (let index = 0, base = COUNT_BASES; index < letters.length; index++, base++) {
        letters[index] = LETTERS.charCodeAt((words[at + (base >> 4)] >>> (30 - 2 * (base & 15))) & 3);
      }
      this.addKmers(letters);
      if (this.size > Math.min(this.mostKmers, MOST_MAP_ENTRIES)) return -1;
    }
    return at;
  }

  write(output: ByteWriter, { minCount, maxCount }: CountRange): void {
    const kept = [...this.counts].filter(([, count]) => count >= minCount && count <= maxCount);
    const rows = kept.map(([kmer, count]) => ({ kmer, count, hash: hashOf(kmer) }));
    rows.sort((first, second) => first.hash - second.hash || (first.kmer < second.kmer ? -1 : 1));
    output.text(rows.map(({ kmer, count }) => `${kmer}\t${count}\n`).join(''));
  }

  private addKmers(letters: Buffer): void {
    const { counts } = this;
    const { k, canonical } = this.kind;
    const { bits, prefix } = this.shard;
    const forward = letters.toString('latin1');
    const reverse = canonical ? reverseComplement(letters).toString('latin1') : undefined;
    for (let at = 0; at + k <= forward.length; at++) {
      let kmer = forward.slice(at, at + k);
      const other = reverse?.slice(forward.length - at - k, forward.length - at);
      if (other !== undefined && other < kmer) kmer = other;
      if (bits === 0 || isInShard(hashOf(kmer), bits, prefix)) counts.set(kmer, (counts.get(kmer) ?? 0) + 1);
    }
  }
}
