const SHORTEST_PAUSE_MILLISECONDS = 2;
const LONGEST_PAUSE_MILLISECONDS = 100;
/** A pause ends when the tool would have got through this share of its pipe. */
const SHARE_OF_THE_PIPE = 1 / 2;

/**
 * Tells how long a pipe can be left alone. A slow tool moves a few kB at a time, and waking for each
 * of those takes a good share of a core away from the tools.
 */
export class Backoff {
  private lastAt: number;
  private pause = 0;

  constructor(
    private readonly capacity: number,
    private readonly clock: () => number = () => performance.now(),
  ) {
    this.lastAt = clock();
  }

  /** Takes the bytes moved since the last call. 0 means that the tool is too fast for a pause, or has stalled. */
  after(moved: number): number {
    const now = this.clock();
    const affordable = moved === 0 ? 0 : ((now - this.lastAt) * this.capacity * SHARE_OF_THE_PIPE) / moved;
    // Pauses begin short, since a silence may end in a flood.
    const allowed = Math.min(LONGEST_PAUSE_MILLISECONDS, 2 * this.pause || SHORTEST_PAUSE_MILLISECONDS);
    this.lastAt = now;
    this.pause = affordable < SHORTEST_PAUSE_MILLISECONDS ? 0 : Math.min(affordable, allowed);
    return this.pause;
  }
}
