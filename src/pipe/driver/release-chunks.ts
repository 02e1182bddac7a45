import type { Gathering } from '../gather/gather.js';
import type { ChunkId } from '../spec/chunk.js';

/** Frees a chunk once the gathering of every output is done with it. */
export function createRelease(outputCount: number, free: (id: ChunkId) => void): NonNullable<Gathering['release']> {
  const counts = new Map<number, number>();
  /** Any output may come to need a derived chunk, until it is past the last planned one that it is made from. */
  const derived = new Map<string, number>();
  let freedUpTo = -1;
  return (id, last) => {
    if (typeof id === 'string') derived.set(id, last);
    else if ((counts.get(id) ?? 0) + 1 < outputCount) counts.set(id, (counts.get(id) ?? 0) + 1);
    else {
      counts.delete(id);
      freedUpTo = id;
      free(id);
    }
    for (const [name, needed] of derived) if (needed <= freedUpTo && derived.delete(name)) free(name);
  };
}
