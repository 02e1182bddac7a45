import type { ReadCursor } from '../../../streams/loci/read-cursor.js';

/** What the reads of one sample say at a locus, in columns: an object for each would cost more than all the rest. */
export class Readings {
  /** Equal for equal alleles. It is empty for the reference. */
  readonly keys: string[];
  readonly errors: number[];
  length = 0;
  private readonly pairNames: string[] = [];
  /** The number of the reading that each of `pairNames` belongs to. */
  private readonly pairPlaces: number[] = [];

  constructor(most: number) {
    this.keys = new Array(most);
    this.errors = new Array(most);
  }

  add({ pairName }: ReadCursor, key: string, error: number): void {
    if (pairName !== undefined) {
      this.pairNames.push(pairName);
      this.pairPlaces.push(this.length);
    }
    this.keys[this.length] = key;
    this.errors[this.length++] = error;
  }

  /** Overlapping mates are one molecule. They count once if they agree, and not at all if they don't. Call it last. */
  joinMates(): void {
    const { keys, errors, pairNames, pairPlaces } = this;
    const firstPlaces = new Map<string, number>();
    const dropped = new Set<number>();
    for (let index = 0; index < pairNames.length; index++) {
      const place = pairPlaces[index];
      const first = firstPlaces.get(pairNames[index]);
      if (first === undefined) {
        firstPlaces.set(pairNames[index], place);
        continue;
      }
      dropped.add(place);
      if (keys[first] !== keys[place]) dropped.add(first);
      else errors[first] = Math.min(errors[first], errors[place]);
    }
    if (dropped.size === 0) return;
    let count = 0;
    for (let place = 0; place < this.length; place++) {
      if (dropped.has(place)) continue;
      keys[count] = keys[place];
      errors[count++] = errors[place];
    }
    this.length = count;
  }
}
