import type { GenomicRecord } from '../../../model/record.js';
import { type PeekedSource, peekHeader } from '../../../streams/peek-header.js';
import type { Source } from '../../../streams/types.js';

/** Runs a job on two inputs whose headers are known, and lets go of both however it ends. */
export async function withBothInputs<R extends GenomicRecord, Result>(
  firstSource: Source<R>,
  secondSource: Source<R>,
  job: (first: PeekedSource<R>, second: PeekedSource<R>) => Promise<Result>,
): Promise<Result> {
  const first = await peekHeader(firstSource);
  let second: PeekedSource<R> | undefined;
  try {
    second = await peekHeader(secondSource);
    return await job(first, second);
  } finally {
    first.close();
    second?.close();
  }
}
