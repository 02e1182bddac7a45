import { isDeepStrictEqual } from 'node:util';
import type { GenomicRecord } from '../../model/record.js';
import { listContigs } from '../../streams/merging/list-contigs.js';
import type { PeekedSource } from '../../streams/peek-header.js';

type Input = PeekedSource<GenomicRecord>;

/** The place of each contig in one input. It is empty where that can't be known. */
export type ContigOrder = ReadonlyMap<string | undefined, number>;

/** None where all headers list the same contigs, since that list then gives the order. */
export async function findContigOrders(sources: readonly Input[]): Promise<ContigOrder[]> {
  const [first, ...others] = sources.map(declaredContigs);
  if (first.length > 0 && others.every((names) => isDeepStrictEqual(names, first))) return [];
  return Promise.all(sources.map(findContigOrder));
}

/** Reads follow their dictionary. Other records need not, so they are read once more to learn their order. */
async function findContigOrder(input: Input): Promise<ContigOrder> {
  const names = input.header.kind === 'alignment' ? declaredContigs(input) : await listContigs(input.source);
  return new Map(names?.map((name, place) => [name, place]));
}

function declaredContigs({ header }: Input): string[] {
  return header.dictionary.contigs.map(({ name }) => name);
}

/** Whether an input that stands on one contig has another still to come. */
export function isAhead(order: ContigOrder, standing: string | undefined, contig: string | undefined): boolean {
  return (order.get(contig) ?? -1) > (order.get(standing) ?? Infinity);
}
