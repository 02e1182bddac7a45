/** A start and an end in a row's bytes. */
export type CellBounds = readonly [start: number, end: number];

/** One of the ways in which a tool spells its rows. A row is without its line end. */
export interface RowFormat {
  /** Undefined if the row has no such column or key. */
  findCell(row: Buffer, name: number | string): CellBounds | undefined;
  spellNumber(value: number): Buffer;
  /** For messages, and for comparing fields. */
  show(row: Buffer): string;
}
