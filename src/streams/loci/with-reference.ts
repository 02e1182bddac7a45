import type { Reference } from '../../io/reference/reference.js';
import { checkKind } from '../check-kind.js';
import type { OpenSample } from './open-sample.js';

/** Checks that the samples are reads of the reference's assembly. A reference that it opens, it also closes. */
export async function* withReference<T>(
  samples: readonly OpenSample[],
  given: string | Reference | undefined,
  consume: (reference: Reference | undefined) => AsyncIterable<T>,
): AsyncGenerator<T> {
  for (const sample of samples) checkKind(sample, 'alignment');
  const reference = typeof given === 'string' ? await open(given, samples[0]) : given;
  try {
    for (const { header } of samples) reference?.checkAgainst(header.dictionary);
    yield* consume(reference);
  } finally {
    if (reference !== given) reference?.close();
  }
}

async function open(location: string, { aliases, threads, warn }: OpenSample): Promise<Reference> {
  const { Reference } = await import('../../io/reference/reference.js');
  return Reference.open(location, { aliases, threads, onWarning: warn });
}
