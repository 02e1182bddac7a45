import { createHash } from 'node:crypto';
import { closeSync, createReadStream, openSync, readSync, type Stats, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, resolve } from 'node:path';
import type { NamedFile, Plan } from '../spec/plan.js';
import type { ChunkResult } from '../spec/result.js';
import { listPathWords } from './command-words.js';

const LARGEST_HASHED = 64_000_000;
const MOST_HASHED = 256_000_000;
/** Their content is made up as it is read, or depends on who reads it. */
const SYSTEM_FOLDER = /^\/(?:proc|sys|dev(?!\/shm\/))\//;

/** Stamps the files that the command names, apart from the inputs and each `--file`, which have checks of their own. */
export async function stampNamedFiles({ settings, inputs }: Plan): Promise<NamedFile[] | undefined> {
  const { directory, files, collectTo = [] } = settings;
  const env = { ...process.env, PWD: directory, ...settings.env };
  const seen = new Set([...files, ...collectTo, ...inputs.map(({ location }) => location)]);
  const stamps: NamedFile[] = [];
  let budget = MOST_HASHED;
  for (const word of listPathWords(settings)) {
    for (const [key, path] of locate(word, directory, env)) {
      const stats = seen.has(path) || SYSTEM_FOLDER.test(path) ? undefined : statFile(path);
      if (stats === undefined) continue;
      seen.add(path);
      const { size, mtimeMs: modified } = stats;
      const isHashed = size <= Math.min(LARGEST_HASHED, budget);
      if (isHashed) budget -= size;
      stamps.push({ key, path, size, modified, hash: isHashed ? await hash(path) : undefined, since: Date.now() });
    }
  }
  return stamps.length > 0 ? stamps : undefined;
}

/** Call it before a chunk runs. What it returns tells which files have changed since. */
export function watchNamedFiles({ namedFiles = [] }: Plan): () => Pick<ChunkResult, 'stampedAt' | 'changedFiles'> {
  if (namedFiles.length === 0) return () => ({});
  const stampedAt = namedFiles.reduce((last, { since }) => Math.max(last, since), 0);
  const look = (): string[] =>
    namedFiles.map(({ path }) => statFile(path)).map((now) => `${now?.size} ${now?.mtimeMs}`);
  const before = look();
  return () => {
    const keys = look().flatMap((now, at) => (now === before[at] ? [] : namedFiles[at].key));
    return { stampedAt, changedFiles: keys.length > 0 ? keys : undefined };
  };
}

/** The paths that a word may stand for, each under a key that stays the same if a variable points elsewhere. */
function locate(word: string, directory: string, env: NodeJS.ProcessEnv): [key: string, path: string][] {
  const expanded = word
    .replace(/^~(?=\/)/, () => env.HOME ?? homedir())
    .replace(/\$(?:(\w+)|\{(\w+)\})/g, (whole, bare, braced) => env[bare ?? braced] ?? whole);
  const folders = /^[\w.+-]+$/.test(expanded) ? (env.PATH ?? '').split(delimiter) : [];
  const program = folders.map((folder) => resolve(directory, folder, expanded)).find((path) => statFile(path));
  const paths: [string, string][] = [[word, resolve(directory, word)]];
  if (expanded !== word) paths.push([`${word} expanded`, resolve(directory, expanded)]);
  // Compiled programs differ from host to host, and a run may be resumed on another.
  if (program !== undefined && isScript(program)) paths.push([`${word} on PATH`, program]);
  return paths;
}

/** Most words are no path at all, so any fault means that there is no such file. */
function statFile(path: string): Stats | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? stats : undefined;
  } catch {
    return undefined;
  }
}

export function isScript(path: string): boolean {
  const start = Buffer.alloc(2);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    readSync(descriptor, start);
    return start.toString() === '#!';
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Undefined for a file that can't be read, which size and time must then judge. */
async function hash(path: string): Promise<string | undefined> {
  const digest = createHash('sha256');
  try {
    for await (const bytes of createReadStream(path)) digest.update(bytes);
    return digest.digest('base64');
  } catch {
    return undefined;
  }
}
