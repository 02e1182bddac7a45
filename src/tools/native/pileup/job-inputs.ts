const SMALLEST = 1536 * 1024;
const MOST_LENT = 96 * 1024 * 1024;
/** Lets a buffer serve again for a job that is a little larger. */
const HEADROOM = 1.125;

/**
 * Shared memory for the reads of jobs. Each job has a copy of all reads on its loci, so at great depth fewer jobs are
 * under way at once, down to one.
 */
export class JobInputs {
  private readonly free: ArrayBufferLike[] = [];
  private lent = 0;
  private wake: (() => void) | undefined;

  constructor(private mostLent: number = MOST_LENT) {}

  /** At least `size` bytes, once enough have been given back. One caller may wait at a time. */
  async take(size: number): Promise<Buffer> {
    while (this.lent > 0 && this.lent + size > this.mostLent) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    let memory = this.free.pop();
    if (memory === undefined || memory.byteLength < size) {
      memory = new SharedArrayBuffer(Math.max(SMALLEST, Math.ceil(HEADROOM * size)));
    }
    this.lent += memory.byteLength;
    return Buffer.from(memory);
  }

  /** Takes back the whole memory behind a view. No thread may be using it still. */
  give({ buffer }: ArrayBufferView): void {
    this.lent -= buffer.byteLength;
    this.free.push(buffer);
    this.wake?.();
  }

  /** Nothing more will be given back, so nobody may wait for it. */
  close(): void {
    this.mostLent = Infinity;
    this.wake?.();
  }
}
