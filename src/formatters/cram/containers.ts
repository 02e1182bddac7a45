import { crc32 } from 'node:zlib';
import { type ByteReader, readFully } from '../../io/byte-source.js';
import { DataError, locate } from '../../model/errors.js';
import { checkLimit } from '../../model/limits.js';
import type { DecodeContext } from '../format.js';
import { Cursor, corrupt } from './cursor.js';

/** For a container, for a slice's blocks once decompressed, and for its records. Real ones take a few megabytes. */
export const MAX_CONTAINER_BYTES = 1024 * 1024 * 1024;
export const MANY_CONTIGS = -2;

const MAX_SLICES = 100_000;
const END_MARKER_START = 0x454f46;
const LONGEST_NUMBER = 5;
/** The fields before the list of slices at their longest, with its count. */
const LONGEST_FIXED_FIELDS = 4 + 6 * LONGEST_NUMBER + 2 * 9;

/** Where a container's or a slice's records lie. `start` is 1-based; `contig` is a number, -1 or `MANY_CONTIGS`. */
export interface Extent {
  readonly contig: number;
  readonly start: number;
  readonly span: number;
}

export interface ContainerHeader extends Extent {
  readonly headerSize: number;
  readonly bodySize: number;
  readonly recordCount: number;
  readonly blockCount: number;
  /** Where each slice begins, counted from the end of the header. */
  readonly landmarks: readonly number[];
}

export interface Container extends ContainerHeader {
  readonly position: number;
  /** Header and body. */
  readonly bytes: Buffer;
}

/** Reads containers one at a time, from a file or a pipe. */
export class ContainerReader {
  private held: Buffer = Buffer.alloc(0);

  constructor(
    private readonly reader: ByteReader,
    public position = 0,
  ) {}

  /** The next bytes, or fewer where the input ends. */
  async peek(size: number): Promise<Buffer> {
    if (this.held.length < size) {
      const larger = Buffer.allocUnsafe(size);
      const kept = this.held.copy(larger);
      this.held = larger.subarray(0, kept + (await readFully(this.reader, larger.subarray(kept))));
    }
    return this.held.subarray(0, size);
  }

  async take(size: number): Promise<Buffer> {
    const bytes = await this.peek(size);
    if (bytes.length < size) throw this.truncated();
    this.held = this.held.subarray(size);
    this.position += size;
    return bytes;
  }

  async peekHeader(): Promise<ContainerHeader> {
    let cursor = new Cursor(await this.peek(LONGEST_FIXED_FIELDS));
    const [bodySize, contig, start, span, recordCount] = this.whole(() => {
      const fields = [cursor.uint32(), cursor.itf8(), cursor.itf8(), cursor.itf8(), cursor.itf8()];
      return [...fields, cursor.ltf8(), cursor.ltf8()];
    });
    const blockCount = this.whole(() => cursor.itf8());
    const listAt = cursor.bytePosition;
    const sliceCount = this.whole(() => cursor.itf8());
    if (sliceCount < 0 || sliceCount > MAX_SLICES) throw corrupt('no CRAM container begins here');
    cursor = new Cursor(await this.peek(cursor.bytePosition + sliceCount * LONGEST_NUMBER + 4), listAt);
    const landmarks = this.whole(() => cursor.itf8Array());
    const sum = crc32(cursor.bytes.subarray(0, cursor.bytePosition));
    if (sum !== this.whole(() => cursor.uint32())) throw corrupt("a container's header has the wrong CRC");
    checkLimit('the size of the container', bodySize, MAX_CONTAINER_BYTES);
    return { headerSize: cursor.bytePosition, bodySize, contig, start, span, recordCount, blockCount, landmarks };
  }

  /** Undefined where the input ends. */
  async next(): Promise<Container | undefined> {
    const { position } = this;
    if ((await this.peek(1)).length === 0) return undefined;
    try {
      const header = await this.peekHeader();
      return { ...header, position, bytes: await this.take(header.headerSize + header.bodySize) };
    } catch (error) {
      throw locate(error, { place: `byte ${position}` });
    }
  }

  /** All containers from here on. The last must be the end marker. */
  async *toEnd({ file, checking, warn }: DecodeContext): AsyncGenerator<Container> {
    let isMarker = false;
    for (let container = await this.next(); container !== undefined; container = await this.next()) {
      isMarker = container.recordCount === 0 && container.contig === -1 && container.start === END_MARKER_START;
      yield container;
    }
    if (isMarker) return;
    const reason = 'the CRAM end marker is missing, so the data is probably truncated';
    if (checking === 'lenient') warn(`${file}: ${reason}`);
    else throw new DataError(`${reason}. If it is whole, read it with --lenient`, { place: `byte ${this.position}` });
  }

  close(): void {
    this.reader.cancel?.();
  }

  private whole<T>(read: () => T): T {
    try {
      return read();
    } catch {
      throw this.truncated();
    }
  }

  private truncated(): DataError {
    const reason = `truncated: the data ends inside the container that begins at byte ${this.position}`;
    return new DataError(`${reason}. Copy or make the file again`, {
      place: `byte ${this.position + this.held.length}`,
    });
  }
}
