import { decodeText, encodeText } from '../../model/text.js';

const CAPACITY = 8 * 1024 * 1024;
const LOG_AT = 4;

/** The contig names that any thread has met, in memory that they share: a length, then one name on each line. */
export class SeenContigs {
  private readonly own = new Set<string>();
  private readonly length: Int32Array;
  private last: string | undefined;

  constructor(readonly memory: SharedArrayBuffer = new SharedArrayBuffer(LOG_AT + CAPACITY)) {
    this.length = new Int32Array(memory, 0, 1);
  }

  add(name: string): void {
    if (name === this.last || Atomics.load(this.length, 0) > CAPACITY) return;
    this.last = name;
    if (this.own.has(name)) return;
    this.own.add(name);
    const line = encodeText(`${name}\n`);
    const at = Atomics.add(this.length, 0, line.length);
    if (at + line.length <= CAPACITY) line.copy(Buffer.from(this.memory), LOG_AT + at);
  }

  /** Sorted, so that they don't depend on the threads. Undefined if there were too many to keep. */
  names(): string[] | undefined {
    const length = Atomics.load(this.length, 0);
    if (length > CAPACITY) return undefined;
    return [
      ...new Set(
        decodeText(Buffer.from(this.memory, LOG_AT, length))
          .split('\n')
          .slice(0, -1),
      ),
    ].sort();
  }
}
