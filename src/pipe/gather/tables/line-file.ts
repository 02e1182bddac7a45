import { appendFileSync, createReadStream } from 'node:fs';
import { removeAll } from '../../../io/small-files.js';
import { toIoError } from '../../../io/system-errors.js';
import { ByteWriter } from '../../../model/byte-writer.js';
import { splitLines } from '../../store/tables/whole-rows.js';

const STEP = 32 * 1024;

/** Lines that are written and then read back. A few stay in memory, and no file is held open for writing. */
export class LineFile {
  private pending = new ByteWriter();
  private path: string | undefined;

  constructor(private readonly createPath: () => string) {}

  add(line: string): void {
    const { pending } = this;
    pending.reserve(line.length + 1);
    pending.length += pending.bytes.write(`${line}\n`, pending.length, 'latin1');
    if (pending.length < STEP) return;
    this.path ??= this.createPath();
    try {
      appendFileSync(this.path, pending.written());
    } catch (error) {
      throw toIoError(this.path, error);
    }
    pending.clear();
  }

  read(): AsyncGenerator<string[]> {
    return splitLines(this.readBytes());
  }

  remove(): void {
    if (this.path !== undefined) removeAll(this.path);
    [this.path, this.pending] = [undefined, new ByteWriter()];
  }

  private async *readBytes(): AsyncGenerator<Buffer> {
    if (this.path !== undefined) yield* createReadStream(this.path, { highWaterMark: STEP });
    yield this.pending.written();
  }
}

/** Takes lines one at a time, with a promise only for each batch. */
export class LineCursor {
  private lines: readonly string[] = [];
  private at = 0;

  constructor(private readonly batches: AsyncGenerator<string[]>) {}

  /** Undefined once the batch is used up. */
  take(): string | undefined {
    return this.at < this.lines.length ? this.lines[this.at++] : undefined;
  }

  /** Takes the first line of the next batch. Undefined at the end. */
  async refill(): Promise<string | undefined> {
    [this.lines, this.at] = [(await this.batches.next()).value ?? [], 0];
    return this.take();
  }

  async close(): Promise<void> {
    await this.batches.return(undefined);
  }
}
