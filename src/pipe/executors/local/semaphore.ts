import type { Slot } from '../../task/context.js';

/** Lets a number of callers work at once, in the order in which they came. Slots are numbered from 1. */
export class Semaphore {
  private readonly free: number[] = [];
  private readonly waiting: ((number: number) => void)[] = [];
  private made = 0;

  constructor(private readonly size: number) {}

  slot(): Slot {
    let number: number | undefined;
    return {
      take: async () => {
        number ??= await this.acquire();
        return String(number);
      },
      leave: () => {
        if (number !== undefined) this.release(number);
        number = undefined;
      },
    };
  }

  async run<T>(act: () => Promise<T>): Promise<T> {
    const number = await this.acquire();
    try {
      return await act();
    } finally {
      this.release(number);
    }
  }

  private acquire(): number | Promise<number> {
    return this.free.pop() ?? (this.made < this.size ? ++this.made : new Promise((go) => this.waiting.push(go)));
  }

  private release(number: number): void {
    const next = this.waiting.shift();
    if (next === undefined) this.free.push(number);
    else next(number);
  }
}
