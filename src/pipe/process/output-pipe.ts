import { closeSync, constants, openSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { type PipeSize, WIDE_PIPE_SIZE, widenPipe } from './pipe-size.js';

// What is read is used at once, so all pipes can share it.
const readMemory = Buffer.allocUnsafeSlow(WIDE_PIPE_SIZE);

/** Our end of a pipe that a tool writes to. */
export class OutputPipe {
  private readonly descriptor: number;
  private readonly size: PipeSize | undefined;
  private socket: Socket | undefined;

  constructor(
    path: string,
    private readonly take: (bytes: Buffer) => void,
    isBulky = false,
  ) {
    this.descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    this.size = isBulky ? widenPipe(this.descriptor) : undefined;
  }

  /** Call once the tool has the pipe. Settles when the last process has let go of it, or when `take` throws. */
  run(): Promise<void> {
    const onread = { buffer: readMemory, callback: (count: number) => this.receive(count) };
    const socket = new Socket({
      fd: this.descriptor,
      readable: true,
      writable: false,
      onread,
    } as SocketConstructorOpts);
    this.socket = socket;
    return new Promise((resolve, reject) =>
      socket
        .on('error', reject)
        .on('close', () => resolve())
        .resume(),
    );
  }

  close(): void {
    this.size?.release();
    if (this.socket === undefined) closeSync(this.descriptor);
    else this.socket.destroy();
  }

  private receive(count: number): boolean {
    try {
      this.take(readMemory.subarray(0, count));
    } catch (error) {
      this.socket?.destroy(error as Error);
    }
    return true;
  }
}
