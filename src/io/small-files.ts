import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { DataError } from '../model/errors.js';
import { temporaryNameBeside } from './file-sink.js';
import { systemCode, toIoError } from './system-errors.js';

export function writeSmallFile(path: string, content: string | Uint8Array, mode?: number): void {
  try {
    writeFileSync(path, content, { mode });
  } catch (error) {
    throw toIoError(path, error);
  }
}

export function makeFolder(path: string): string {
  try {
    mkdirSync(path, { recursive: true });
    return path;
  } catch (error) {
    throw toIoError(path, error);
  }
}

export function removeAll(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

/** Another process sees the old content or the new, and never a part. */
export function writeJson(path: string, value: unknown, mode?: number): void {
  const temporary = temporaryNameBeside(path);
  try {
    writeFileSync(temporary, `${JSON.stringify(value)}\n`, { mode });
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw toIoError(path, error);
  }
}

/** Undefined if there is no such file. */
export function readJson<T>(path: string): T | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return undefined;
    if (error instanceof SyntaxError) throw new DataError('is damaged. Start again in an empty folder', { file: path });
    throw toIoError(path, error);
  }
}
