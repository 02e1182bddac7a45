import { asBuffer } from '../../../io/threads/shared-memory.js';
import { defineTask } from '../../../io/threads/task.js';
import { ByteWriter } from '../../../model/byte-writer.js';
import { LimitError } from '../../../model/errors.js';
import type { CountRange, KmerCounter, Shard } from './counter.js';
import type { KmerKind } from './layout.js';
import { LONGEST_PACKED, PackedCounter } from './packed-counter.js';
import { BinReader, type StoredBins } from './store.js';
import { TextCounter } from './text-counter.js';

export interface CountSetup extends KmerKind, CountRange, StoredBins {
  readonly binSizes: Float64Array;
  /** How many distinct k-mers one thread may hold. */
  readonly mostKmers: number;
}

/** One shard of each of some bins. */
export interface BinRange extends Shard {
  readonly firstBin: number;
  readonly endBin: number;
}

export interface CountJob {
  readonly range: BinRange;
  readonly memory: Uint8Array;
}

export interface CountResult {
  readonly text: Uint8Array;
  /** What is left of the range, in order, if a bin did not fit. */
  readonly rest: readonly BinRange[];
}

const MOST_SHARD_BITS = 31;
const HEADROOM = 1.25;

export const countTask = defineTask(import.meta.url, 'countKmers', (setup: CountSetup) => {
  const kind = { k: setup.k, canonical: setup.canonical };
  const counter: KmerCounter = new (kind.k > LONGEST_PACKED ? TextCounter : PackedCounter)(kind, setup.mostKmers);
  const reader = new BinReader(setup);
  let kmersPerWord = 1;

  /** The table is sized by the bins before. If that is too small, the bin is counted again. */
  function count(bin: number, shard: Shard): boolean {
    const words = setup.binSizes[bin] / 2 ** shard.bits;
    const guess = Math.min(HEADROOM * kmersPerWord * words, 4 ** kind.k);
    for (let expected = guess; ; expected = 2 * counter.size) {
      counter.reset(shard, expected);
      if (reader.read(bin, counter)) break;
      if (counter.isLargest) return false;
    }
    kmersPerWord += (counter.size / words - kmersPerWord) / 8;
    return true;
  }

  return ({ range, memory }: CountJob): CountResult => {
    const output = new ByteWriter(asBuffer(memory));
    for (let bin = range.firstBin; bin < range.endBin; bin++) {
      if (setup.binSizes[bin] === 0) continue;
      if (!count(bin, range)) return { text: output.written(), rest: splitAt(bin, range) };
      counter.write(output, setup);
    }
    return { text: output.written(), rest: [] };
  };
});

function splitAt(bin: number, range: BinRange): BinRange[] {
  if (range.bits === MOST_SHARD_BITS) throw new LimitError('too many k-mers have one hash. Give more memory with -m');
  const half = { firstBin: bin, endBin: bin + 1, bits: range.bits + 1 };
  const halves = [0, 1].map((bit) => ({ ...half, prefix: 2 * range.prefix + bit }));
  return bin + 1 < range.endBin ? [...halves, { ...range, firstBin: bin + 1 }] : halves;
}
