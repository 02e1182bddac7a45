import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { findProgram } from '../../../io/find-program.js';
import { IoError, UsageError } from '../../../model/errors.js';
import type { ENGINES } from '../../spec/runtime-settings.js';
import { apptainerEngine } from './apptainer.js';
import { CHARLIECLOUD } from './charliecloud.js';
import { DOCKER, PODMAN } from './docker.js';
import type { Engine, Image } from './engine.js';

type EngineName = (typeof ENGINES)[number];

export interface Choice {
  readonly name: EngineName;
  readonly engine: Engine;
  readonly program: string;
  readonly image: Image;
}

/** In order of preference. Apptainer converts an image that it is given by name, so those that need not come first. */
const BY_NAME: Readonly<Record<EngineName, Engine>> = {
  podman: PODMAN,
  docker: DOCKER,
  apptainer: apptainerEngine('apptainer'),
  singularity: apptainerEngine('singularity'),
  charliecloud: CHARLIECLOUD,
};

/** For this host. A relative path is one from `directory`. */
export function chooseEngine(given: string, asked: EngineName | undefined, directory: string): Choice {
  const image = describeImage(given, asked, directory);
  const isForApptainer = /^(?!docker:)\w+:\/\//.test(given);
  const fitting = (Object.keys(BY_NAME) as EngineName[]).filter(
    (name) => BY_NAME[name].takes.includes(image.kind) && !(isForApptainer && takesOnlyNames(name)),
  );
  if (asked !== undefined && !fitting.includes(asked)) {
    const cure = asked === 'charliecloud' ? 'Make a folder of it with ch-convert' : `Use ${fitting.join(' or ')}`;
    throw new UsageError(`${asked} can't run an image from a ${image.kind} such as ${given}. ${cure}`);
  }
  const names = asked === undefined ? fitting : [asked];
  for (const name of names) {
    const program = findProgram(BY_NAME[name].program);
    if (program !== undefined) return { name, engine: BY_NAME[name], program, image };
  }
  const programs = names.map((name) => BY_NAME[name].program).join(' or ');
  throw new UsageError(`the image ${given} needs ${programs} on the PATH. Install it, or load its module`);
}

function describeImage(given: string, asked: EngineName | undefined, directory: string): Image {
  const isPath = /^[./]|\.(?:sif|simg|sqfs|sqsh)$/.test(given) && !given.includes('://');
  const location = resolve(directory, given);
  const stats = !isPath && asked && takesOnlyNames(asked) ? undefined : statSync(location, { throwIfNoEntry: false });
  if (stats !== undefined) return { kind: stats.isDirectory() ? 'folder' : 'file', location };
  if (isPath) throw new IoError(given, 'there is no such image. Check the path of --container');
  return { kind: 'name', location: given };
}

function takesOnlyNames(name: EngineName): boolean {
  return BY_NAME[name].takes.every((kind) => kind === 'name');
}
