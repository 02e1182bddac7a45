import { closeSync, constants, openSync, readSync, writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemCode } from '../../io/system-errors.js';
import { Backoff } from './backoff.js';
import { type PipeSize, USUAL_PIPE_SIZE, widenPipe } from './pipe-size.js';

const { O_RDONLY, O_WRONLY, O_NONBLOCK } = constants;
const REOPEN_MILLISECONDS = 50;

const leftOver = Buffer.allocUnsafeSlow(USUAL_PIPE_SIZE);

/** Our end of a tool's stdin. We hold it open for reading too, so no write fails, and what is left can be counted. */
export class InputPipe {
  private readonly spare: number;
  private readonly descriptor: number;
  private readonly socket: Socket;
  private readonly size: PipeSize;
  private readonly backoff: Backoff;
  private offered = 0;
  private writtenSinceFull = 0;
  private reopening: NodeJS.Timeout | undefined;

  constructor(
    private readonly path: string,
    private readonly input: AsyncIterable<Uint8Array>,
  ) {
    this.spare = openSync(path, O_RDONLY | O_NONBLOCK);
    this.descriptor = openSync(path, O_WRONLY | O_NONBLOCK);
    this.size = widenPipe(this.descriptor);
    this.backoff = new Backoff(this.size.bytes);
    this.socket = new Socket({ fd: this.descriptor, readable: false, writable: true });
    this.socket.on('error', () => {});
  }

  /** It rejects only if the bytes can't be made. */
  async run(): Promise<void> {
    const { socket, input } = this;
    for await (const bytes of input) {
      this.offered += bytes.length;
      for (let at = 0; at < bytes.length && !socket.destroyed; ) at += await this.send(bytes.subarray(at));
      if (socket.destroyed) return;
    }
    if (socket.destroyed) return;
    socket.destroy();
    // A tool that opens /dev/stdin now would wait for a writer for ever, unless one comes and goes.
    this.reopening = setInterval(() => this.reopen(), REOPEN_MILLISECONDS);
  }

  /** Says whether the tool left much of its input unread. */
  close(): boolean {
    clearInterval(this.reopening);
    this.socket.destroy();
    const left = this.countLeft();
    closeSync(this.spare);
    this.size.release();
    return left > Math.min(this.offered, USUAL_PIPE_SIZE) / 2;
  }

  /** Writes what fits. If the pipe is then full, it waits until there should be room. Returns how much was written. */
  private async send(bytes: Uint8Array): Promise<number> {
    const count = this.writeWhatFits(bytes);
    this.writtenSinceFull += count;
    if (count === bytes.length) return count;
    const milliseconds = this.backoff.after(this.writtenSinceFull);
    const next = bytes.subarray(count, milliseconds > 0 ? count : count + this.size.bytes / 8);
    this.writtenSinceFull = next.length;
    await (milliseconds > 0 ? sleep(milliseconds) : new Promise((resolve) => this.socket.write(next, resolve)));
    return count + next.length;
  }

  private writeWhatFits(bytes: Uint8Array): number {
    try {
      return writeSync(this.descriptor, bytes);
    } catch (error) {
      if (systemCode(error) === 'EAGAIN') return 0;
      throw error;
    }
  }

  private reopen(): void {
    try {
      closeSync(openSync(this.path, O_WRONLY | O_NONBLOCK));
    } catch {
      clearInterval(this.reopening);
    }
  }

  private countLeft(): number {
    try {
      return readSync(this.spare, leftOver);
    } catch {
      return 0;
    }
  }
}
