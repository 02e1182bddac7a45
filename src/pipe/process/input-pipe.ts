import { closeSync, constants, openSync, readSync } from 'node:fs';
import { Socket } from 'node:net';
import { type PipeSize, USUAL_PIPE_SIZE, widenPipe } from './pipe-size.js';

const { O_RDONLY, O_WRONLY, O_NONBLOCK } = constants;
const REOPEN_MILLISECONDS = 50;

const leftOver = Buffer.allocUnsafeSlow(USUAL_PIPE_SIZE);

/** Our end of a tool's stdin. We hold it open for reading too, so no write fails, and what is left can be counted. */
export class InputPipe {
  private readonly spare: number;
  private readonly socket: Socket;
  private readonly size: PipeSize;
  private offered = 0;
  private reopening: NodeJS.Timeout | undefined;

  constructor(
    private readonly path: string,
    private readonly input: AsyncIterable<Uint8Array>,
  ) {
    this.spare = openSync(path, O_RDONLY | O_NONBLOCK);
    const descriptor = openSync(path, O_WRONLY | O_NONBLOCK);
    this.size = widenPipe(descriptor);
    this.socket = new Socket({ fd: descriptor, readable: false, writable: true });
    this.socket.on('error', () => {});
  }

  /** It rejects only if the bytes can't be made. */
  async run(): Promise<void> {
    const { socket, input } = this;
    for await (const bytes of input) {
      this.offered += bytes.length;
      // The bytes last only until the next are asked for.
      await new Promise((resolve) => socket.write(bytes, resolve));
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
