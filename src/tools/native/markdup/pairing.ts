import type { RowSorter } from './row-sorter.js';
import { End, Pair, PLACE_WIDTH, Role } from './rows.js';
import { compareRows, copyRow } from './sort-rows.js';

const SLOT_BITS = 12;
const TEMPLATE_WIDTH = End.number;

/**
 * Joins mates into `Pair` rows. Most follow each other closely, and meet in a small table.
 * A read whose slot is needed by another goes to a sorter, where it ends up beside its mate.
 */
export class Pairing {
  /** A slot is free if its role is `fragment`. */
  private readonly slots = new Int32Array(End.width << SLOT_BITS);

  constructor(
    private readonly apart: RowSorter,
    private readonly pairs: RowSorter,
  ) {}

  add(rows: Int32Array, at: number): void {
    const { slots } = this;
    const slot = End.width * (rows[at + End.template] >>> (32 - SLOT_BITS));
    if (this.meet(slot, rows, at)) return;
    this.evict(slot);
    copyRow(rows, at, slots, slot, End.width);
  }

  /** Joins the mates that lay far apart. It yields after each read, so that the caller can pause. */
  *finish(): Generator<void> {
    const { apart, slots } = this;
    for (let slot = 0; slot < slots.length; slot += End.width) this.evict(slot);
    while (apart.next()) {
      if (!this.meet(0, apart.rows, apart.at)) copyRow(apart.rows, apart.at, slots, 0, End.width);
      yield;
    }
    apart.close();
  }

  private meet(slot: number, rows: Int32Array, at: number): boolean {
    const { slots } = this;
    if (slots[slot + End.role] === Role.fragment || compareRows(slots, slot, rows, at, TEMPLATE_WIDTH) !== 0)
      return false;
    this.join(slots, slot, rows, at);
    slots[slot + End.role] = Role.fragment;
    return true;
  }

  private evict(slot: number): void {
    const { apart, slots } = this;
    if (slots[slot + End.role] === Role.fragment) return;
    copyRow(slots, slot, apart.rows, apart.append(), End.width);
    slots[slot + End.role] = Role.fragment;
  }

  private join(earlier: Int32Array, at: number, later: Int32Array, other: number): void {
    const { rows } = this.pairs;
    const pair = this.pairs.append();
    const order = compareRows(earlier, at + End.contig, later, other + End.contig, 2);
    // Mates that end at one base have the forward one on the left, whichever came first.
    const isSwapped = order > 0 || (order === 0 && earlier[at + End.side] > later[other + End.side]);
    copyRow(earlier, at + End.contig, rows, pair + (isSwapped ? Pair.right : Pair.left), PLACE_WIDTH);
    copyRow(later, other + End.contig, rows, pair + (isSwapped ? Pair.left : Pair.right), PLACE_WIDTH);
    copyRow(earlier, at + End.number, rows, pair + (order > 0 ? Pair.rightNumber : Pair.leftNumber), 2);
    copyRow(later, other + End.number, rows, pair + (order > 0 ? Pair.leftNumber : Pair.rightNumber), 2);
    copyRow(earlier, at + End.tile, rows, pair + Pair.tile, 3);
    rows[pair + Pair.rank] = earlier[at + End.rank] + later[other + End.rank];
    const firstSide = later[other + End.role] === Role.first ? later[other + End.side] : earlier[at + End.side];
    rows[pair + Pair.opticalClass] = 2 * earlier[at + End.readGroup] + (firstSide & 1);
  }
}
