import { isDeepStrictEqual } from 'node:util';
import type { GenomicRecord } from '../../model/record.js';
import { ContigOrder } from '../../streams/contig-order.js';
import { listContigs } from '../../streams/merging/list-contigs.js';
import type { PeekedSource } from '../../streams/peek-header.js';

type Input = PeekedSource<GenomicRecord>;

/** Nothing is declared where all headers list the same contigs, since that list then gives the order. */
export async function findContigOrder(inputs: readonly Input[]): Promise<ContigOrder> {
  const order = new ContigOrder();
  const [first, ...others] = inputs.map(declaredContigs);
  if (others.length === 0 || (first.length > 0 && others.every((names) => isDeepStrictEqual(names, first))))
    return order;
  for (const [input, names] of (await Promise.all(inputs.map(listInOrder))).entries()) order.declare(input, names);
  return order;
}

/** Reads follow their dictionary. Other records need not, so they are read once more to learn their order. */
async function listInOrder(input: Input): Promise<readonly string[]> {
  return input.header.kind === 'alignment' ? declaredContigs(input) : ((await listContigs(input.source)) ?? []);
}

function declaredContigs({ header }: Input): string[] {
  return header.dictionary.contigs.map(({ name }) => name);
}
