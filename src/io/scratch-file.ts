// Uncompressed temporary bytes, read back by offset. What is read once from its start belongs in a spill file instead.
import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { IoError } from '../model/errors.js';
import { toIoError } from './system-errors.js';

/** Node takes a length of 31 bits. */
const MOST_AT_ONCE = 1024 ** 3;

/** Plain data, so that any thread can read it. Whoever owns its folder removes it. */
export interface ScratchFile {
  readonly path: string;
  readonly descriptor: number;
}

export function createScratchFile(path: string): ScratchFile {
  try {
    return { path, descriptor: openSync(path, 'wx+') };
  } catch (error) {
    throw toIoError(path, error);
  }
}

export function writeScratch(file: ScratchFile, data: NodeJS.ArrayBufferView, position: number): void {
  transfer(writeSync, file, data, position);
}

/** Fills all of `target`. */
export function readScratch(file: ScratchFile, target: NodeJS.ArrayBufferView, position: number): void {
  transfer(readSync, file, target, position);
}

export function closeScratchFile(file: ScratchFile | undefined): void {
  if (file !== undefined) closeSync(file.descriptor);
}

function transfer(
  move: (descriptor: number, data: NodeJS.ArrayBufferView, from: number, size: number, position: number) => number,
  { path, descriptor }: ScratchFile,
  data: NodeJS.ArrayBufferView,
  position: number,
): void {
  try {
    for (let done = 0; done < data.byteLength; ) {
      const moved = move(descriptor, data, done, Math.min(data.byteLength - done, MOST_AT_ONCE), position + done);
      if (moved === 0) throw new IoError(path, 'a temporary file was cut short');
      done += moved;
    }
  } catch (error) {
    throw toIoError(path, error);
  }
}
