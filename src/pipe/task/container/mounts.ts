import { existsSync, readdirSync, readlinkSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { localPath } from '../../../io/location.js';
import { UsageError } from '../../../model/errors.js';
import type { Plan } from '../../spec/plan.js';
import { findCompanions } from '../../workdir/shared-files.js';

/** The host's would hide the image's programs. */
const SYSTEM_FOLDER = /^\/(?:etc|opt|var|(?:usr\/(?:local\/)?)?(?:s?bin|lib|lib64|share)|usr|usr\/local)?$/;
/** As in Linux. */
const MOST_LINKS = 40;

/** By the inputs of a plan, which all its chunks share. */
const shared = new WeakMap<Plan['inputs'], readonly string[]>();

/** What a tool must see of the host. Files come with their folders, and so with their indexes. */
export function findMounts({ inputs, settings }: Plan, chunkFolders: readonly string[]): string[] {
  let mounts = shared.get(inputs);
  if (mounts === undefined) {
    const { reference, files, directory } = settings;
    if (directory !== '/' && SYSTEM_FOLDER.test(directory)) {
      throw new UsageError(`the current folder, ${directory}, would hide the container's own. Run from another`);
    }
    const paths = [...inputs.map(({ location }) => location), reference].flatMap((path) => localPath(path) ?? []);
    const named = [...paths, ...files].flatMap((path) => [path, ...findCompanions(path), ...listLinks(path)]);
    mounts = outermost([...followLinks(named), ...listSpellings(directory)]);
    shared.set(inputs, mounts);
  }
  return outermost([...mounts, ...chunkFolders.flatMap((folder) => listSpellings(folder))]);
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(`${folder}/`);
}

/** The folders of these files, and of every link on the way to their content. */
function followLinks(paths: readonly string[]): string[] {
  const found = new Set(paths);
  // A set's loop reaches what is added during it.
  for (const path of found) {
    if (!existsSync(path)) found.delete(path);
    else for (const next of [replaceFirstLink(path), readLink(path)]) if (next !== undefined) found.add(next);
  }
  return [...found].map((path) =>
    statSync(path).isDirectory() || SYSTEM_FOLDER.test(dirname(path)) ? path : dirname(path),
  );
}

/** A folder as it is named, and again with each link in its path replaced. */
function listSpellings(folder: string): string[] {
  const spellings = [folder];
  for (let next = replaceFirstLink(folder); next && spellings.length < MOST_LINKS; next = replaceFirstLink(next)) {
    spellings.push(next);
  }
  return spellings;
}

function replaceFirstLink(path: string): string | undefined {
  const names = path.split('/');
  for (let count = 2; count <= names.length; count++) {
    const target = readLink(names.slice(0, count).join('/'));
    if (target !== undefined) return join(target, ...names.slice(count));
  }
  return undefined;
}

function readLink(path: string): string | undefined {
  try {
    return resolve(dirname(path), readlinkSync(path));
  } catch {
    return undefined;
  }
}

/** Those in a folder, as when a workflow engine has staged an index there. */
function listLinks(path: string): string[] {
  try {
    const entries = readdirSync(path, { withFileTypes: true });
    return entries.filter((entry) => entry.isSymbolicLink()).map(({ name }) => join(path, name));
  } catch {
    return [];
  }
}

function outermost(paths: readonly string[]): string[] {
  const all = new Set(paths.filter((path) => !SYSTEM_FOLDER.test(path)));
  const isCovered = (path: string): boolean => path !== '/' && (all.has(dirname(path)) || isCovered(dirname(path)));
  return [...all].filter((path) => !isCovered(path)).sort();
}
