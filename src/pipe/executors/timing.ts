/** Times in milliseconds. */
export interface ClusterTiming {
  /** Between two listings of the work folder. */
  readonly folderPoll: number;
  /** Between two calls of squeue, or two rounds of submissions. It grows from the least to the most as a run goes on. */
  readonly leastPause: number;
  readonly mostPause: number;
  /** How long a file may take to appear on another host. */
  readonly lateFile: number;
  /** How long the controller may be silent. */
  readonly silence: number;
}

/** NFS clients remember a folder's content for up to 60 s by default. */
export const DEFAULT_TIMING: ClusterTiming = {
  folderPoll: 500,
  leastPause: 2000,
  mostPause: 30_000,
  lateFile: 90_000,
  silence: 900_000,
};

const PAUSES_IN_A_RUN = 5;

/** Says when it is time to call the controller again. The interval grows as a run goes on. */
export class PollInterval {
  private readonly startedAt = Date.now();
  private nextAt = 0;

  constructor(private readonly timing: ClusterTiming) {}

  get isDue(): boolean {
    return Date.now() >= this.nextAt;
  }

  restart(): void {
    const { leastPause, mostPause } = this.timing;
    const now = Date.now();
    this.nextAt = now + Math.min(mostPause, Math.max(leastPause, (now - this.startedAt) / PAUSES_IN_A_RUN));
  }
}
