import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTemporaryFolder, type TemporaryFolder } from '../../../io/cleanup.js';
import { toIoError } from '../../../io/system-errors.js';
import { copyBytes } from '../../../model/byte-writer.js';
import { IoError } from '../../../model/errors.js';
import { BIN_COUNT, PADDING_WORDS } from './layout.js';

/** All super-k-mers, as data that any thread can read. */
export interface StoredRuns {
  /** In shared memory. */
  readonly runs: readonly Int32Array[];
  readonly file: SpillFile | undefined;
}

interface SpillFile {
  readonly path: string;
  readonly descriptor: number;
  /** For each spill, the words before each bin and before its end. */
  readonly spills: Float64Array[];
}

const ARENA_SIZE = 16 * 1024 * 1024;
const TRANSFER_WORDS = 256 * 1024;

/** Keeps runs in shared memory. When that is full they go to a temporary file, bin by bin. */
export class RunStore implements StoredRuns {
  runs: Int32Array[] = [];
  file: SpillFile | undefined;
  /** The words in each bin, spilled or not. */
  readonly binSizes: Float64Array = new Float64Array(BIN_COUNT);
  private folder: TemporaryFolder | undefined;
  private readonly arenas: Buffer[] = [];
  private arenaNumber = 0;
  private arenaFill = 0;
  private held = 0;

  constructor(
    private readonly limit: number,
    private readonly temporaryParent: string | undefined,
  ) {}

  add(bytes: Buffer): void {
    if (bytes.length === 0) return;
    if (this.held > 0 && this.held + bytes.length > this.limit) this.spill();
    const arena = this.findRoom(bytes.length);
    copyBytes(bytes, 0, bytes.length, arena, this.arenaFill);
    const run = new Int32Array(arena.buffer, this.arenaFill, bytes.length / 4);
    for (let bin = 0; bin < BIN_COUNT; bin++) this.binSizes[bin] += run[bin + 1] - run[bin];
    this.runs.push(run);
    this.arenaFill += bytes.length;
    this.held += bytes.length;
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file.descriptor);
    this.file = undefined;
    this.folder?.remove();
  }

  private findRoom(size: number): Buffer {
    for (; ; this.arenaNumber++, this.arenaFill = 0) {
      this.arenas[this.arenaNumber] ??= Buffer.from(new SharedArrayBuffer(Math.max(ARENA_SIZE, size)));
      if (this.arenaFill + size <= this.arenas[this.arenaNumber].length) return this.arenas[this.arenaNumber];
    }
  }

  private spill(): void {
    this.folder ??= createTemporaryFolder(this.temporaryParent);
    const path = join(this.folder.path, 'kmers');
    try {
      this.file ??= { path, descriptor: openSync(path, 'wx+'), spills: [] };
      this.file.spills.push(writeBins(this.runs, this.file));
    } catch (error) {
      throw toIoError(path, error);
    }
    this.runs = [];
    this.arenaNumber = 0;
    this.arenaFill = 0;
    this.held = 0;
  }
}

function writeBins(runs: readonly Int32Array[], { descriptor, spills }: SpillFile): Float64Array {
  const starts = new Float64Array(BIN_COUNT + 1);
  const words = new Int32Array(TRANSFER_WORDS);
  let written = spills.at(-1)?.[BIN_COUNT] ?? 0;
  let filled = 0;
  for (let bin = 0; bin < BIN_COUNT; bin++) {
    starts[bin] = written + filled;
    for (const run of runs) {
      for (let at = run[bin], end = run[bin + 1]; at < end; at++) {
        words[filled++] = run[at];
        if (filled < TRANSFER_WORDS) continue;
        writeFileSync(descriptor, words);
        written += filled;
        filled = 0;
      }
    }
  }
  writeFileSync(descriptor, words.subarray(0, filled));
  starts[BIN_COUNT] = written + filled;
  return starts;
}

/** Takes the whole super-k-mers in a range, and returns the offset after them, or -1 to stop. */
export interface WordConsumer {
  add(words: Int32Array, start: number, end: number): number;
}

/** Reads bins, on any thread. */
export class BinReader {
  private readonly words = new Int32Array(TRANSFER_WORDS + PADDING_WORDS);

  constructor(private readonly stored: StoredRuns) {}

  /** False if the consumer stopped. */
  read(bin: number, consumer: WordConsumer): boolean {
    const { runs, file } = this.stored;
    for (const run of runs) if (consumer.add(run, run[bin], run[bin + 1]) < 0) return false;
    return file?.spills.every((starts) => this.readSpilled(file, starts[bin], starts[bin + 1], consumer)) ?? true;
  }

  private readSpilled({ path, descriptor }: SpillFile, start: number, end: number, consumer: WordConsumer): boolean {
    for (let at = start; at < end; ) {
      let size: number;
      try {
        size = readSync(descriptor, this.words, 0, 4 * Math.min(TRANSFER_WORDS, end - at), 4 * at) >> 2;
      } catch (error) {
        throw toIoError(path, error);
      }
      const taken = consumer.add(this.words, 0, size);
      if (taken < 0) return false;
      if (taken === 0) throw new IoError(path, 'this temporary file was cut short');
      at += taken;
    }
    return true;
  }
}
