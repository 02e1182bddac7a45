/** One caller's claim on a place. Taking it again while it is held, or leaving it twice, changes nothing. */
export interface Seat {
  /** Waits for a free place, and gives its name. */
  take(): Promise<string>;
  leave(): void;
}

/** Lets a number of callers work at once, in the order in which they came. Places are numbered from 1. */
export class Semaphore {
  private readonly free: number[] = [];
  private readonly waiting: ((place: number) => void)[] = [];
  private made = 0;

  constructor(private readonly size: number) {}

  seat(): Seat {
    let place: number | undefined;
    return {
      take: async () => {
        place ??= await this.acquire();
        return String(place);
      },
      leave: () => {
        if (place !== undefined) this.release(place);
        place = undefined;
      },
    };
  }

  async run<T>(act: () => Promise<T>): Promise<T> {
    const place = await this.acquire();
    try {
      return await act();
    } finally {
      this.release(place);
    }
  }

  private acquire(): number | Promise<number> {
    return this.free.pop() ?? (this.made < this.size ? ++this.made : new Promise((go) => this.waiting.push(go)));
  }

  private release(place: number): void {
    const next = this.waiting.shift();
    if (next === undefined) this.free.push(place);
    else next(place);
  }
}
