const STRIDE = 5;

/** The records that a chunk which has not begun may still need. */
export class RecentRecords {
  private numbers = new Float64Array(4096 * STRIDE);
  private length = 0;

  /** No chunk needs a record that ends by `horizon` any more. */
  add(input: number, start: number, end: number, offset: number, size: number, horizon: number): void {
    if (this.length === this.numbers.length) this.makeRoom(horizon);
    const { numbers, length: at } = this;
    numbers[at] = input;
    numbers[at + 1] = start;
    numbers[at + 2] = end;
    numbers[at + 3] = offset;
    numbers[at + 4] = size;
    this.length += STRIDE;
  }

  forEachEndingAfter(
    position: number,
    visit: (input: number, start: number, end: number, offset: number, size: number) => void,
  ): void {
    const { numbers } = this;
    for (let at = 0; at < this.length; at += STRIDE) {
      if (numbers[at + 2] > position)
        visit(numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3], numbers[at + 4]);
    }
  }

  clear(): void {
    this.length = 0;
  }

  private makeRoom(horizon: number): void {
    const { numbers } = this;
    let kept = 0;
    for (let at = 0; at < this.length; at += STRIDE) {
      if (numbers[at + 2] <= horizon) continue;
      for (let field = 0; field < STRIDE; field++) numbers[kept++] = numbers[at + field];
    }
    this.length = kept;
    if (kept <= numbers.length / 2) return;
    this.numbers = new Float64Array(2 * numbers.length);
    this.numbers.set(numbers);
  }
}
