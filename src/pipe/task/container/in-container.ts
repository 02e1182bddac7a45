import { quote, UsageError } from '../../../model/errors.js';
import type { Plan } from '../../spec/plan.js';
import type { Invocation } from '../invocation.js';
import { chooseEngine } from './choose-engine.js';
import { findMounts } from './mounts.js';

/** Makes the tool run in the plan's container, if it has one. `folder` is the attempt's, and `root` that of the shared files. */
export function inContainer(invocation: Invocation, plan: Plan, folder: string, root: string): Invocation {
  const { container, engine: asked, directory } = plan.settings;
  if (container === undefined) return invocation;
  const { name, engine, program, image } = chooseEngine(container, asked, directory);
  const mounts = findMounts(plan, [folder, root]);
  for (const separator of engine.separators) {
    const path = mounts.find((mount) => mount.includes(separator));
    if (path === undefined) continue;
    throw new UsageError(`${name} can't mount ${path}, since its path has a ${quote(separator)}. Rename or move it`);
  }
  const [argv, variables] = [invocation.argv, Object.keys(invocation.env)];
  return { ...invocation, ...engine.command({ program, image, argv, variables, directory, mounts, folder }) };
}
