import { closeSync, constants, openSync, readSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';

const { O_RDONLY, O_WRONLY, O_NONBLOCK } = constants;
const PIPE_CAPACITY = 64 * 1024;
const KNOCK_MILLISECONDS = 50;

// What is read is used at once, so all pipes can share it.
const readMemory = Buffer.allocUnsafeSlow(PIPE_CAPACITY);

/** Our end of a pipe that a tool writes to. */
export class Drain {
  private readonly descriptor: number;
  private socket: Socket | undefined;

  constructor(
    path: string,
    private readonly take: (bytes: Buffer) => void,
  ) {
    this.descriptor = openSync(path, O_RDONLY | O_NONBLOCK);
  }

  /** Call once the tool has the pipe. Settles when the last process has let go of it, or when `take` throws. */
  run(): Promise<void> {
    const callback = (count: number): boolean => {
      try {
        this.take(readMemory.subarray(0, count));
      } catch (error) {
        socket.destroy(error as Error);
      }
      return true;
    };
    const options = { fd: this.descriptor, readable: true, writable: false, onread: { buffer: readMemory, callback } };
    const socket = new Socket(options as SocketConstructorOpts);
    this.socket = socket;
    return new Promise((resolve, reject) =>
      socket
        .on('error', reject)
        .on('close', () => resolve())
        .resume(),
    );
  }

  close(): void {
    if (this.socket === undefined) closeSync(this.descriptor);
    else this.socket.destroy();
  }
}

/** Our end of a tool's stdin. We hold it open for reading too, so no write fails, and what is left can be counted. */
export class Feeder {
  private readonly spare: number;
  private readonly socket: Socket;
  private offered = 0;
  private knocking: NodeJS.Timeout | undefined;

  constructor(
    private readonly path: string,
    private readonly input: AsyncIterable<Uint8Array>,
  ) {
    this.spare = openSync(path, O_RDONLY | O_NONBLOCK);
    this.socket = new Socket({ fd: openSync(path, O_WRONLY | O_NONBLOCK), readable: false, writable: true });
    this.socket.on('error', () => {});
  }

  /** It rejects only if the bytes can't be made. */
  async run(): Promise<void> {
    const { socket, input } = this;
    for await (const bytes of input) {
      if (socket.destroyed) return;
      this.offered += bytes.length;
      await new Promise((resolve) => socket.write(bytes, resolve));
    }
    if (socket.destroyed) return;
    socket.destroy();
    // A tool that opens /dev/stdin now would wait for a writer for ever, unless one comes and goes.
    this.knocking = setInterval(() => this.knock(), KNOCK_MILLISECONDS);
  }

  /** Says whether the tool left much of its input unread. */
  close(): boolean {
    clearInterval(this.knocking);
    this.socket.destroy();
    const left = this.countLeft();
    closeSync(this.spare);
    return left > Math.min(this.offered, PIPE_CAPACITY) / 2;
  }

  private knock(): void {
    try {
      closeSync(openSync(this.path, O_WRONLY | O_NONBLOCK));
    } catch {
      clearInterval(this.knocking);
    }
  }

  private countLeft(): number {
    try {
      return readSync(this.spare, readMemory);
    } catch {
      return 0;
    }
  }
}
