// Unlike the stores of `sort` and `markdup`, this sorts and merges nothing. It groups by bin, so that each thread can
// read a whole bin by itself.
import { join } from 'node:path';
import { createTemporaryFolder, type TemporaryFolder } from '../../../io/cleanup.js';
import {
  closeScratchFile,
  createScratchFile,
  readScratch,
  type ScratchFile,
  writeScratch,
} from '../../../io/scratch-file.js';
import { copyBytes } from '../../../model/byte-writer.js';
import { IoError } from '../../../model/errors.js';
import { BIN_COUNT, PADDING_WORDS } from './layout.js';

/** All super-k-mers, as data that any thread can read. */
export interface StoredBins {
  /** In shared memory. */
  readonly runs: readonly Int32Array[];
  readonly file: BinFile | undefined;
}

interface BinFile extends ScratchFile {
  /** For each spill, the words before each bin and before its end. */
  readonly spills: Float64Array[];
}

const ARENA_SIZE = 16 * 1024 * 1024;
const TRANSFER_WORDS = 256 * 1024;

/** Keeps runs in shared memory. When that is full they go to a temporary file, bin by bin. */
export class BinStore implements StoredBins {
  runs: Int32Array[] = [];
  file: BinFile | undefined;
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
    closeScratchFile(this.file);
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
    this.file ??= { ...createScratchFile(join(this.folder.path, 'kmers')), spills: [] };
    this.file.spills.push(writeBins(this.runs, this.file));
    this.runs = [];
    this.arenaNumber = 0;
    this.arenaFill = 0;
    this.held = 0;
  }
}

function writeBins(runs: readonly Int32Array[], file: BinFile): Float64Array {
  const starts = new Float64Array(BIN_COUNT + 1);
  const words = new Int32Array(TRANSFER_WORDS);
  let written = file.spills.at(-1)?.[BIN_COUNT] ?? 0;
  let filled = 0;
  for (let bin = 0; bin < BIN_COUNT; bin++) {
    starts[bin] = written + filled;
    for (const run of runs) {
      for (let at = run[bin], end = run[bin + 1]; at < end; at++) {
        words[filled++] = run[at];
        if (filled < TRANSFER_WORDS) continue;
        writeScratch(file, words, 4 * written);
        written += filled;
        filled = 0;
      }
    }
  }
  writeScratch(file, words.subarray(0, filled), 4 * written);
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

  constructor(private readonly stored: StoredBins) {}

  /** False if the consumer stopped. */
  read(bin: number, consumer: WordConsumer): boolean {
    const { runs, file } = this.stored;
    for (const run of runs) if (consumer.add(run, run[bin], run[bin + 1]) < 0) return false;
    return file?.spills.every((starts) => this.readSpilled(file, starts[bin], starts[bin + 1], consumer)) ?? true;
  }

  private readSpilled(file: BinFile, start: number, end: number, consumer: WordConsumer): boolean {
    for (let at = start; at < end; ) {
      const size = Math.min(TRANSFER_WORDS, end - at);
      readScratch(file, this.words.subarray(0, size), 4 * at);
      const taken = consumer.add(this.words, 0, size);
      if (taken < 0) return false;
      if (taken === 0) throw new IoError(file.path, 'a temporary file was changed after it was written');
      at += taken;
    }
    return true;
  }
}
