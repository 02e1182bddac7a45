import { existsSync, readdirSync, readlinkSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import { makeFolder } from '../../../io/small-files.js';
import { toIoError } from '../../../io/system-errors.js';
import { UsageError } from '../../../model/errors.js';
import type { ContainerRun, Engine, EngineCommand } from './engine.js';
import { isWithin } from './mounts.js';
import { withVariables } from './with-variables.js';

const USUAL_PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin';
/** ch-run mounts the host's there. */
const HOST_FOLDERS = ['/dev', '/proc', '/sys', '/tmp'];
const HOST_FILES = ['/etc/passwd', '/etc/group', '/etc/hosts', '/etc/resolv.conf'];

export const CHARLIECLOUD: Engine = { program: 'ch-run', takes: ['folder'], separators: ':', command };

function command({ program, image, argv, variables, directory, mounts, folder }: ContainerRun): EngineCommand {
  const root = join(folder, 'image');
  const own = mounts.filter((path) => !HOST_FOLDERS.some((shared) => isWithin(path, shared)));
  let binds: string[];
  try {
    binds = buildRoot(root, image.location, own);
  } catch (error) {
    throw toIoError(image.location, error);
  }
  const copies = variables.map((name, at) => [`LOCIFLOW_VALUE_${at}`, name] as const);
  const words = [
    ...[program, `--cd=${directory}`, `--set-env=PATH=${USUAL_PATH}`],
    ...(existsSync(join(image.location, 'ch/environment')) ? ['--set-env'] : []),
    // These come after the image's variables, and ch-run looks each value up itself.
    ...copies.map(([copy, name]) => `--set-env=${name}=$${copy}`),
    '--unset-env=LOCIFLOW_VALUE_*',
    ...binds.map((bind) => `--bind=${bind}`),
    ...[root, '--', ...argv],
  ];
  // It mounts TMPDIR at /tmp, which would hide any path there, and it does not start without USER.
  return { argv: withVariables(words, copies, { TMPDIR: '/tmp', USER: process.env.USER || findUserName() }) };
}

/**
 * ch-run mounts only on paths that the image has, and an image may be shared or read-only. So it is given a root of
 * empty mount points, on which go the image's entries and the host's. Gives them as `SOURCE:DESTINATION`.
 */
function buildRoot(root: string, image: string, mounts: readonly string[]): string[] {
  const binds: string[] = [];
  const taken = [...HOST_FOLDERS, ...HOST_FILES, ...mounts];
  const bind = (source: string, path: string): void => {
    if (source.includes(':')) throw new UsageError(`charliecloud can't mount ${source}, for its colon. Rename it`);
    makeFolder(dirname(join(root, path)));
    if (statSync(source).isDirectory()) makeFolder(join(root, path));
    else writeFileSync(join(root, path), '');
    binds.push(`${source}:${path}`);
  };
  const addEntries = (parent: string): void => {
    makeFolder(join(root, parent));
    for (const entry of readdirSync(join(image, parent), { withFileTypes: true })) {
      const path = join(parent, entry.name);
      if (taken.includes(path)) continue;
      if (taken.some((mount) => isWithin(mount, path))) {
        if (entry.isDirectory()) addEntries(path);
      } else if (entry.isSymbolicLink()) symlinkSync(readlinkSync(join(image, path)), join(root, path));
      else bind(join(image, path), path);
    }
  };
  addEntries('/');
  for (const path of [...HOST_FOLDERS, '/etc']) makeFolder(join(root, path));
  for (const path of HOST_FILES) writeFileSync(join(root, path), '');
  for (const path of mounts) bind(path, path);
  return binds;
}

function findUserName(): string {
  try {
    return userInfo().username;
  } catch {
    return 'user';
  }
}
