/** Lets a number of callers work at once, in the order in which they came. Each gets a slot number from 0. */
export class Semaphore {
  private readonly free: number[] = [];
  private readonly waiting: ((slot: number) => void)[] = [];
  private made = 0;

  constructor(private readonly size: number) {}

  async run<T>(act: (slot: number) => Promise<T>): Promise<T> {
    const slot =
      this.free.pop() ??
      (this.made < this.size ? this.made++ : await new Promise<number>((go) => this.waiting.push(go)));
    try {
      return await act(slot);
    } finally {
      const next = this.waiting.shift();
      if (next === undefined) this.free.push(slot);
      else next(slot);
    }
  }
}
