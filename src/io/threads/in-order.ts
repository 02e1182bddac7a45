import { type Job, nextTurn, type Session } from './session.js';

/**
 * Runs a job for each input, a few ahead of the consumer, and yields each input with its output, in order.
 * It never waits for a slow input while there are results to give. It closes the session.
 */
export async function* runInOrder<Input, Output>(
  session: Session<Input, Output>,
  inputs: AsyncIterable<Input>,
): AsyncGenerator<[Input, Output]> {
  const iterator = inputs[Symbol.asyncIterator]();
  const queue: [Input, Job<Output>][] = [];
  let next: Promise<IteratorResult<Input>> | undefined;
  let hasEnded = false;
  let failure: { error: unknown } | undefined;
  // A fault in reading waits its turn, so that the first fault in the input is the one reported.
  const endWith = (error: unknown): IteratorResult<Input> => {
    failure = { error };
    return { done: true, value: undefined };
  };
  try {
    while (!hasEnded || queue.length > 0) {
      while (!hasEnded && queue.length < session.window) {
        next ??= iterator.next().catch(endWith);
        const result = await (queue.length === 0 ? next : Promise.race([next, nextTurn()]));
        if (result === undefined) break;
        next = undefined;
        if (result.done) hasEnded = true;
        else queue.push([result.value, session.submit(result.value)]);
      }
      const head = queue.shift();
      if (head !== undefined) yield [head[0], await head[1].result()];
    }
    if (failure !== undefined) throw failure.error;
  } finally {
    session.close();
    // With a read under way, the return queues behind it, and that may be for ever.
    const returned = iterator.return?.().catch(() => {});
    if (next === undefined) await returned;
  }
}
