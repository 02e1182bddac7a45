import { asBuffer } from '../../../io/threads/shared-memory.js';
import { defineTask } from '../../../io/threads/task.js';
import { ByteWriter } from '../../../model/byte-writer.js';
import { LimitError } from '../../../model/errors.js';
import type { KmerKind } from './layout.js';
import { LONGEST_PACKED, PackedTally } from './packed-tally.js';
import { BinReader, type StoredBins } from './store.js';
import type { CountRange, Share, Tally } from './tally.js';
import { TextTally } from './text-tally.js';

export interface CountSetup extends KmerKind, CountRange, StoredBins {
  readonly binSizes: Float64Array;
  /** How many distinct k-mers one thread may hold. */
  readonly mostKmers: number;
}

/** One share of each of some bins. */
export interface Portion extends Share {
  readonly firstBin: number;
  readonly endBin: number;
}

export interface CountJob {
  readonly portion: Portion;
  readonly memory: Uint8Array;
}

export interface CountResult {
  readonly text: Uint8Array;
  /** What is left of the portion, in order, if a bin did not fit. */
  readonly rest: readonly Portion[];
}

const MOST_SHARE_BITS = 31;
const HEADROOM = 1.25;

export const countTask = defineTask(import.meta.url, 'countKmers', (setup: CountSetup) => {
  const kind = { k: setup.k, canonical: setup.canonical };
  const tally: Tally = new (kind.k > LONGEST_PACKED ? TextTally : PackedTally)(kind, setup.mostKmers);
  const reader = new BinReader(setup);
  let kmersPerWord = 1;

  /** The table is sized by the bins before. If that is too small, the bin is counted again. */
  function count(bin: number, share: Share): boolean {
    const words = setup.binSizes[bin] / 2 ** share.bits;
    const guess = Math.min(HEADROOM * kmersPerWord * words, 4 ** kind.k);
    for (let expected = guess; ; expected = 2 * tally.size) {
      tally.reset(share, expected);
      if (reader.read(bin, tally)) break;
      if (tally.isLargest) return false;
    }
    kmersPerWord += (tally.size / words - kmersPerWord) / 8;
    return true;
  }

  return ({ portion, memory }: CountJob): CountResult => {
    const output = new ByteWriter(asBuffer(memory));
    for (let bin = portion.firstBin; bin < portion.endBin; bin++) {
      if (setup.binSizes[bin] === 0) continue;
      if (!count(bin, portion)) return { text: output.written(), rest: splitAt(bin, portion) };
      tally.write(output, setup);
    }
    return { text: output.written(), rest: [] };
  };
});

function splitAt(bin: number, portion: Portion): Portion[] {
  if (portion.bits === MOST_SHARE_BITS) throw new LimitError('too many k-mers have one hash. Give more memory with -m');
  const half = { firstBin: bin, endBin: bin + 1, bits: portion.bits + 1 };
  const halves = [0, 1].map((bit) => ({ ...half, prefix: 2 * portion.prefix + bit }));
  return bin + 1 < portion.endBin ? [...halves, { ...portion, firstBin: bin + 1 }] : halves;
}
