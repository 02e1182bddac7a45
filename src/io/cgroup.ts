import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';

/** The cgroup of this process for one controller, in version 1 or 2. Where there is none, nothing can be read. */
export class Cgroup {
  /** Its own folder first, then those above it. */
  private readonly folders: readonly string[];

  /** `root` stands for `/`. */
  constructor(controller: 'cpu' | 'memory', root = '/') {
    const groups = readRows(join(root, 'proc/self/cgroup'), ':');
    const first = groups.find(([, controllers = '']) => controllers.split(',').includes(controller));
    const path = (first ?? groups.find(([id]) => id === '0'))?.slice(2).join(':');
    // See proc_pid_mountinfo(5): the last three fields are the type, the source and the options.
    const mount = readRows(join(root, 'proc/self/mountinfo'), ' ').findLast((fields) =>
      first === undefined
        ? fields.at(-3) === 'cgroup2'
        : fields.at(-3) === 'cgroup' && fields.at(-1)?.split(',').includes(controller),
    );
    this.folders =
      path === undefined || mount === undefined ? [] : listFolders(join(root, mount[4]), relative(mount[3], path));
  }

  /** A limit holds for all cgroups below the one that has it. Infinity where `read` finds none. */
  leastLimit(read: (numbersIn: (file: string) => number[]) => number): number {
    const limits = this.folders.map((folder) => read((file) => readRows(join(folder, file), ' ').flat().map(Number)));
    return Math.min(...limits.filter((limit) => limit > 0));
  }

  /** From the nearest cgroup that has one of the files. */
  counter(name: string, files: readonly string[]): number | undefined {
    for (const path of this.folders.flatMap((folder) => files.map((file) => join(folder, file)))) {
      const count = readCounter(path, name);
      if (count !== undefined) return count;
    }
    return undefined;
  }
}

/** From a file of the kernel's with a name and a number on each line. */
export function readCounter(path: string, name: string): number | undefined {
  const row = readRows(path, ' ').find(([key]) => key === name);
  return row && Number(row[1]);
}

/** A container may show its own cgroup at the mount point, and still name it by the host's path. */
function listFolders(mountPoint: string, below: string): string[] {
  const names = below === '' || below.startsWith('..') ? [] : below.split('/');
  return [...names.map((_, at) => join(mountPoint, ...names.slice(0, names.length - at))), mountPoint];
}

function readRows(path: string, separator: string): string[][] {
  try {
    return readFileSync(path, 'utf8')
      .trimEnd()
      .split('\n')
      .map((line) => line.split(separator));
  } catch {
    return [];
  }
}
