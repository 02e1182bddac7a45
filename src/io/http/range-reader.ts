import type { IncomingMessage } from 'node:http';
import { IoError } from '../../model/errors.js';
import type { ByteReader } from '../byte-source.js';
import { ignoresRange } from './ignores-range.js';
import { type Remote, Retries, requestRange, withIdleTimeout } from './request.js';

// A reader without an end is often dropped after a block or two, so it asks for little at first.
export const FIRST_REQUEST_SIZE = 128 * 1024;
const LARGEST_REQUEST_SIZE = 64 * 1024 * 1024;

/** What must stay the same for two responses to be parts of one file. */
export interface Version {
  readonly size: number | undefined;
  readonly tag: string | undefined;
}

export function versionOf({ headers }: IncomingMessage): Version {
  const size = /\/(\d+)$/.exec(headers['content-range'] ?? '')?.[1];
  return { size: size === undefined ? undefined : Number(size), tag: headers.etag ?? headers['last-modified'] };
}

/** Reads a byte range of a remote file by range requests, and goes on from where it was after a failure. */
export class RangeReader implements ByteReader {
  private readonly retries: Retries;
  private response: IncomingMessage | undefined;
  private chunks: AsyncIterator<Buffer> | undefined;
  private pending: Buffer = Buffer.alloc(0);
  /** Where the response that is being read ends in the file. */
  private responseEnd = 0;
  private isCancelled = false;

  constructor(
    private readonly remote: Remote,
    private readonly version: Version,
    private position: number,
    private readonly end: number,
    private requestSize: number = LARGEST_REQUEST_SIZE,
  ) {
    this.retries = new Retries(remote);
  }

  async read(target: Buffer): Promise<number> {
    let filled = 0;
    while (filled < target.length && this.position < this.end && !this.isCancelled) {
      if (this.pending.length === 0 && filled > 0 && this.chunks === undefined) break;
      if (this.pending.length === 0) await this.receive().catch((error) => this.recover(error));
      const count = this.pending.copy(target, filled);
      this.pending = this.pending.subarray(count);
      this.position += count;
      filled += count;
    }
    return filled;
  }

  cancel(): void {
    this.isCancelled = true;
    this.drop();
  }

  /** Takes over a response to a request from this reader's position. */
  adopt(response: IncomingMessage): void {
    this.response = response;
    const { name } = this.remote;
    const { size, tag } = versionOf(response);
    const isPart = response.statusCode !== 200;
    if ((tag !== undefined && tag !== (this.version.tag ?? tag)) || (isPart && size !== this.version.size)) {
      throw new IoError(name, 'the file changed on the server while it was being read. Try again');
    }
    if (!isPart) throw ignoresRange(name);
    const [, first, last] = /^bytes (\d+)-(\d+)\//.exec(response.headers['content-range'] ?? '') ?? [];
    if (Number(first) !== this.position || Number(last) < this.position) {
      throw new IoError(name, `the server sends other bytes than were asked for, at byte ${this.position}`);
    }
    this.responseEnd = Math.min(Number(last) + 1, this.end);
    this.chunks = response[Symbol.asyncIterator]();
  }

  private async receive(): Promise<void> {
    if (this.chunks === undefined) {
      const end = Math.min(this.end, this.position + this.requestSize);
      this.adopt(await requestRange(this.remote, this.position, end));
      this.requestSize = Math.min(4 * this.requestSize, LARGEST_REQUEST_SIZE);
    }
    const { chunks, response } = this;
    if (chunks === undefined || response === undefined || this.isCancelled) return this.drop();
    const next = await withIdleTimeout(chunks.next(), response);
    if (next.done) throw Object.assign(new Error(), { code: 'ECONNRESET' });
    this.retries.reset();
    this.pending = next.value.subarray(0, this.responseEnd - this.position);
    if (this.position + this.pending.length < this.responseEnd) return;
    // A response that is read to its end leaves its connection for the next request.
    if (response.complete) await chunks.next();
    this.drop();
  }

  private async recover(error: unknown): Promise<void> {
    this.drop();
    if (!this.isCancelled) await this.retries.after(error);
  }

  private drop(): void {
    this.response?.destroy();
    this.response = undefined;
    this.chunks = undefined;
  }
}
