import { Alignment } from '../../../model/alignment/alignment.js';
import { Flag } from '../../../model/alignment/flags.js';
import { FLAGS_AT } from '../../../model/alignment/layout.js';
import { checkKind } from '../../../streams/check-kind.js';
import { peekHeader } from '../../../streams/peek-header.js';
import type { Source, Stage } from '../../../streams/types.js';
import { withSignal } from '../../../streams/with-signal.js';
import { FirstPass } from './first-pass.js';
import { type MarkDuplicatesOptions, toSettings } from './options.js';

/** Flags the duplicates among reads sorted by position, as Picard MarkDuplicates does. It reads all before it gives any. */
export function markDuplicates(options: MarkDuplicatesOptions = {}): Stage<Alignment> {
  const settings = toSettings(options);
  return async function* (batches, { signal } = {}) {
    const input = await peekHeader(withSignal(batches, signal));
    const firstPass = new FirstPass(settings, signal);
    try {
      checkKind(input, 'alignment');
      for await (const batch of flagRecords(await firstPass.run(input.source), firstPass, settings)) {
        signal?.throwIfAborted();
        yield batch;
      }
    } finally {
      firstPass.close();
      input.close();
    }
  };
}

export async function* flagRecords(
  source: Source<Alignment>,
  firstPass: FirstPass,
  { remove }: MarkDuplicatesOptions,
): Source<Alignment> {
  for await (const { header, records: reads } of source) {
    const records: Alignment[] = [];
    for (const read of reads) {
      const isDuplicate = firstPass.judgeNext();
      if (!(isDuplicate && remove)) records.push(read.hasFlag(Flag.duplicate) === isDuplicate ? read : flip(read));
    }
    yield { header, records };
  }
  firstPass.checkAllJudged();
}

function flip({ header, bytes, offset, limit, flags }: Alignment): Alignment {
  const copy = Buffer.from(bytes.subarray(offset, limit));
  copy.writeUInt16LE(flags ^ Flag.duplicate, FLAGS_AT);
  return new Alignment(header, copy, 0, copy.length);
}
