/** About 8 MB of BAM, once inflated. */
export const CHUNK_BYTES = 32 * 1024 * 1024;
const SMALLEST_CHUNK_BYTES = CHUNK_BYTES / 4;
/** A minute's work for a short-read caller, which can take seconds to start on a human chromosome. */
const LARGEST_CHUNK_BYTES = CHUNK_BYTES * 16;
/** A chunk grows to this share of what is left of a large file. Up to 64 workers then still finish together. */
const SHARE_OF_A_LARGE_FILE = 1 / 64;
/** Near the input's end a chunk takes this share of what is left, so that all workers finish at about one time. */
const SHARE_OF_THE_REST = 1 / 3;

/** Says when a chunk has its share of the data. */
export class Budget {
  /** The bytes of all records so far. */
  spent = 0;
  private limit: number;
  private renewedAt = 0;

  constructor(private readonly nextLimit: (spent: number) => number) {
    this.limit = nextLimit(0);
  }

  get isUsedUp(): boolean {
    return this.spent >= this.limit;
  }

  get spentOnChunk(): number {
    return this.spent - this.renewedAt;
  }

  get room(): number {
    return this.limit - this.spent;
  }

  renew(): void {
    this.renewedAt = this.spent;
    this.limit = this.nextLimit(this.spent);
  }
}

/**
 * `totalBy` gives the size of all records, if it is known to be no more than a limit.
 * `roughTotal` is 0 where nothing is known of that size.
 */
export function defaultBudget(totalBy: (limit: number) => number | undefined, roughTotal: number): Budget {
  return new Budget((spent) => {
    const share = (roughTotal - spent) * SHARE_OF_A_LARGE_FILE;
    const most = Math.min(LARGEST_CHUNK_BYTES, Math.max(CHUNK_BYTES, Math.floor(share)));
    const left = (totalBy(spent + CHUNK_BYTES / SHARE_OF_THE_REST) ?? Infinity) - spent;
    if (left < 1.5 * SMALLEST_CHUNK_BYTES) return Infinity;
    return spent + Math.min(most, Math.max(SMALLEST_CHUNK_BYTES, left * SHARE_OF_THE_REST));
  });
}

export function equalShares(total: number, count: number): Budget {
  const share = total / count;
  return new Budget((spent) => (Math.floor(spent / share + 0.5) + 1) * share);
}
