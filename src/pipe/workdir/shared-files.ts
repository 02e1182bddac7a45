import { readdirSync, symlinkSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { systemCode, toIoError } from '../../io/system-errors.js';
import { quote, UsageError } from '../../model/errors.js';

/** Links files into one folder, each with the indexes beside it: `ref.fa.fai`, `ref.dict`, `ref.1.bt2` and so on. */
export function linkSharedFiles(paths: readonly string[], root: string): void {
  const names = paths.map((path) => basename(path));
  const twice = names.find((name, at) => paths[names.indexOf(name)] !== paths[at]);
  if (twice !== undefined) throw new UsageError(`two --file options have the name ${quote(twice)}. Rename or link one`);
  for (const path of [...paths, ...paths.flatMap(findCompanions)]) {
    try {
      symlinkSync(path, join(root, basename(path)));
    } catch (error) {
      if (systemCode(error) !== 'EEXIST') throw toIoError(root, error);
    }
  }
}

export function findCompanions(path: string): string[] {
  const stem = `${parse(path.replace(/\.gz$/, '')).name}.`;
  try {
    return readdirSync(dirname(path))
      .filter((name) => name.startsWith(stem))
      .map((name) => join(dirname(path), name));
  } catch {
    return [];
  }
}
