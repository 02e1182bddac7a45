const IS_SHUT = 0;
const IS_BUSY = 1;
const LONGEST_WAIT_MILLISECONDS = 2000;

/**
 * Node stops its workers as it exits, and one that is stopped inside a native call aborts the whole process.
 * So a worker does its work inside this gate, and the main thread shuts it before it exits.
 */
export class ExitGate {
  constructor(private readonly flags: Int32Array) {}

  /** For the worker. Once the gate is shut, work is left undone. */
  async pass(work: () => unknown): Promise<void> {
    Atomics.store(this.flags, IS_BUSY, 1);
    try {
      if (Atomics.load(this.flags, IS_SHUT) === 0) await work();
    } finally {
      Atomics.store(this.flags, IS_BUSY, 0);
      Atomics.notify(this.flags, IS_BUSY);
    }
  }

  /** For the main thread. It waits for the work in hand. */
  shut(): void {
    Atomics.store(this.flags, IS_SHUT, 1);
    Atomics.wait(this.flags, IS_BUSY, 1, LONGEST_WAIT_MILLISECONDS);
  }
}
