import { type Job, Session } from '../../../io/threads/session.js';
import { asBuffer, outputBuffers } from '../../../io/threads/shared-memory.js';
import { type BinRange, type CountResult, type CountSetup, countTask } from './count-task.js';
import { BIN_COUNT } from './layout.js';

const JOB_WORDS = 96 * 1024;
const USUAL_KMERS_PER_WORD = 4;

/** The lines of all bins in order, counted on threads. Each buffer is overwritten once the next is asked for. */
export async function* countBins(setup: CountSetup, threads: number): AsyncGenerator<Buffer> {
  const session = await Session.open(countTask, setup, threads);
  const queue: { range: BinRange; job?: Job<CountResult> }[] = planRanges(setup).map((range) => ({ range }));
  try {
    while (queue.length > 0) {
      for (const entry of queue.slice(0, session.window)) {
        entry.job ??= session.submit({ range: entry.range, memory: outputBuffers.take() });
      }
      const { text, rest } = await (queue[0].job as Job<CountResult>).result();
      queue.splice(0, 1, ...rest.map((range) => ({ range })));
      yield asBuffer(text);
      outputBuffers.give(text);
    }
  } finally {
    session.close();
  }
}

function planRanges({ binSizes, mostKmers }: CountSetup): BinRange[] {
  const ranges: BinRange[] = [];
  const enough = Math.min(JOB_WORDS, mostKmers / USUAL_KMERS_PER_WORD);
  for (let firstBin = 0, endBin = 1, words = 0; endBin <= BIN_COUNT; endBin++) {
    words += binSizes[endBin - 1];
    if (words < enough && endBin < BIN_COUNT) continue;
    ranges.push({ firstBin, endBin, bits: 0, prefix: 0 });
    firstBin = endBin;
    words = 0;
  }
  return ranges;
}
