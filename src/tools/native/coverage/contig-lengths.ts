import type { Aliases } from '../../../model/aliases.js';
import { createContigLookup } from '../../../model/contig-names.js';
import { type Contig, SequenceDictionary } from '../../../model/dictionary.js';

/** Contigs from elsewhere than the input's header, as plain data that can go to a thread. */
export interface Genome {
  readonly contigs: readonly Contig[];
  readonly aliases: Aliases | undefined;
}

export type ContigLengths = (contig: string) => number | undefined;

/** The header's length for a contig, or else the genome's. */
export function createContigLengths(declared: SequenceDictionary, { contigs, aliases }: Genome): ContigLengths {
  const numberOf = createContigLookup(new SequenceDictionary(contigs), aliases);
  return (contig) => declared.get(contig)?.length ?? contigs[numberOf(contig) ?? -1]?.length;
}
