import { publicUri } from '../../../io/location.js';
import { SequenceDictionary } from '../../../model/dictionary.js';
import { ContigError, locate, UsageError } from '../../../model/errors.js';
import type { ReadOptions } from '../../../streams/reading/options.js';
import { readDictionary } from '../../../streams/sequences/read-dictionary.js';
import { compareDictionaries, formatDictionaryComparison } from './compare.js';

/** The union of the inputs' contigs, in the order in which they first come. */
export async function mergeInputs(inputs: readonly string[], options: ReadOptions): Promise<SequenceDictionary> {
  let merged = SequenceDictionary.empty;
  for (const input of inputs) {
    const dictionary = await readDictionary(input, { ...options, uri: uriOf(input) });
    try {
      merged = merged.merge(dictionary, options.aliases);
    } catch (error) {
      throw locate(error, { file: input });
    }
  }
  return merged;
}

/** A URL's credentials and query don't belong in a header. */
function uriOf(input: string): string | undefined {
  if (input === '-' || /^\/(?:dev|proc)\//.test(input)) return undefined;
  return publicUri(input);
}

/** The report on two inputs, and the error to end with if they are incompatible. */
export async function compareInputs(
  inputs: readonly string[],
  options: ReadOptions,
): Promise<{ report: string; error: ContigError | undefined }> {
  if (inputs.length !== 2) throw new UsageError(`--compare takes two inputs, not ${inputs.length}`);
  const [first, second] = [await readDictionary(inputs[0], options), await readDictionary(inputs[1], options)];
  const reason = first.findIncompatibility(second, options.aliases);
  return {
    report: formatDictionaryComparison(compareDictionaries(first, second, options.aliases)),
    error: reason === undefined ? undefined : new ContigError(reason, { file: inputs.join(' and ') }),
  };
}
