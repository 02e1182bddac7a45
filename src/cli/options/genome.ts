import { Option } from 'commander';
import type { SequenceDictionary } from '../../model/dictionary.js';
import type { Header } from '../../model/record.js';
import type { CommandContext } from '../command.js';

export function genomeOption(): Option {
  const description = "the contigs' lengths: a table of sizes, .fai or .dict (default: the header, or -T)";
  return new Option('-g, --genome <FILE>', description);
}

/** The contigs that `--genome` names, or those of `-T` if the header does not give their lengths. */
export async function findGenome(
  { dictionary }: Header,
  { genome, reference }: { readonly genome?: string; readonly reference?: string },
  { signal, warn }: CommandContext,
): Promise<SequenceDictionary | undefined> {
  const hasLengths = dictionary.size > 0 && dictionary.contigs.every(({ length }) => length !== undefined);
  if (genome !== undefined) {
    const { readDictionary } = await import('../../streams/sequences/read-dictionary.js');
    return readDictionary(genome, { signal, onWarning: warn });
  }
  if (hasLengths || reference === undefined) return undefined;
  const { Reference } = await import('../../io/reference/reference.js');
  const opened = await Reference.open(reference, { onWarning: warn });
  opened.close();
  return opened.dictionary;
}
