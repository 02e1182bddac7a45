import { Pair } from './rows.js';

/** Picard looks for none in a larger set. */
const LARGEST_SET = 300_000;

interface Spot {
  /** Class and tile. */
  readonly surface: number;
  readonly x: number;
  readonly y: number;
  /** Leads to the spot that stands for its cluster. */
  parent: Spot | undefined;
}

/** Counts the pairs of one duplicate set that lie so close on the flow cell that they are one cluster read twice. */
export class OpticalDuplicates {
  private readonly spots: Spot[] = [];

  constructor(private readonly distance: number) {}

  add(rows: Int32Array, at: number): void {
    const tile = rows[at + Pair.tile];
    if (tile === -1 || this.spots.length > LARGEST_SET) return;
    const surface = rows[at + Pair.opticalClass] * 0x10000 + tile;
    this.spots.push({ surface, x: rows[at + Pair.tile + 1], y: rows[at + Pair.tile + 2], parent: undefined });
  }

  /** All but one of each chain of neighbours. It then starts on the next set. */
  take(): number {
    const { spots } = this;
    if (spots.length === 0) return 0;
    const count = spots.length === 1 || spots.length > LARGEST_SET ? 0 : this.joinNeighbours();
    spots.length = 0;
    return count;
  }

  private joinNeighbours(): number {
    const { spots, distance } = this;
    spots.sort((first, second) => first.surface - second.surface || first.x - second.x || first.y - second.y);
    let joins = 0;
    spots.forEach((spot, index) => {
      for (let before = index - 1; before >= 0; before--) {
        const other = spots[before];
        if (other.surface !== spot.surface || spot.x - other.x > distance) break;
        if (Math.abs(spot.y - other.y) <= distance && join(spot, other)) joins++;
        // Its neighbours are the other's, and have been joined.
        if (other.x === spot.x && other.y === spot.y) break;
      }
    });
    return joins;
  }
}

function join(first: Spot, second: Spot): boolean {
  const [root, other] = [rootOf(first), rootOf(second)];
  if (root !== other) root.parent = other;
  return root !== other;
}

function rootOf(start: Spot): Spot {
  let spot = start;
  while (spot.parent !== undefined) {
    spot.parent = spot.parent.parent ?? spot.parent;
    spot = spot.parent;
  }
  return spot;
}
