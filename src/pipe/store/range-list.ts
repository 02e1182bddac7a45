/** Byte ranges as starts and ends in turn. Neighbours are joined, so a run of records takes two numbers. */
export class RangeList {
  readonly bounds: number[] = [];

  add(start: number, end: number): void {
    const { bounds } = this;
    if (bounds.length > 0 && bounds[bounds.length - 1] === start) bounds[bounds.length - 1] = end;
    else bounds.push(start, end);
  }

  addAll({ bounds }: RangeList): void {
    for (let at = 0; at < bounds.length; at += 2) this.add(bounds[at], bounds[at + 1]);
  }
}
