import { quote, UsageError } from '../../../model/errors.js';
import type { Plan } from '../../spec/plan.js';
import { chooseEngine } from './choose-engine.js';
import type { EngineCommand } from './engine.js';
import { findMounts } from './mounts.js';

/** Makes a command run in the plan's container, if it has one. `folder` is the attempt's, and `root` that of the shared files. */
export function inContainer<T extends EngineCommand>(
  command: T,
  plan: Plan,
  folder: string,
  root: string,
): T & EngineCommand {
  const { container, engine: asked, directory } = plan.settings;
  if (container === undefined) return command;
  const { name, engine, program, image } = chooseEngine(container, asked, directory);
  const mounts = findMounts(plan, [folder, root]);
  for (const separator of engine.separators) {
    const path = mounts.find((mount) => mount.includes(separator));
    if (path === undefined) continue;
    throw new UsageError(`${name} can't mount ${path}, since its path has a ${quote(separator)}. Rename or move it`);
  }
  const { argv, env } = command;
  return { ...command, ...engine.command({ program, image, argv, env, directory, mounts, folder }) };
}
