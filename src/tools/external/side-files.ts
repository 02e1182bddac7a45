import { localPath } from '../../io/location.js';
import { quote, UsageError } from '../../model/errors.js';
import { checkCollectOptions } from '../../pipe/spec/collect.js';
import type { CollectOption } from '../../pipe/spec/options.js';
import { withMerger } from './merge/placeholder.js';
import { type Argument, findLast } from './parse-arguments.js';
import type { Preset, SideFile } from './preset.js';

/** What the user asked to collect, in the preset's way unless another is given, and what goes beside the output. */
export function listCollected(
  preset: Preset,
  given: readonly Argument[],
  asked: readonly CollectOption[] = [],
  output?: string,
): CollectOption[] | undefined {
  checkCollectOptions(asked);
  const { sideFiles = [], outputSuffix = '' } = preset;
  const toOption = ({ name, how, reduce }: SideFile, file: string): CollectOption => ({
    name,
    file,
    how,
    reduce: withMerger(reduce),
  });
  const named = asked.map((option) => {
    const side = sideFiles.find(({ name }) => name === option.name);
    const obstacle = side && findObstacle(side, given);
    if (obstacle) throw new UsageError(`the preset ${preset.name} has no file ${quote(option.name)} ${obstacle}`);
    return side === undefined || (option.how ?? option.reduce) !== undefined ? option : toOption(side, option.file);
  });
  const path = output === '-' ? undefined : localPath(output);
  const prefix = path?.endsWith(outputSuffix) ? path.slice(0, path.length - outputSuffix.length) : path;
  const hasNeighbours = prefix !== undefined && !/^\/(?:dev\/(?!shm\/)|proc\/)/.test(prefix);
  const beside = sideFiles
    .filter((side) => hasNeighbours && side.suffix !== undefined && findObstacle(side, given) === undefined)
    .filter((side) => !asked.some(({ name }) => name === side.name))
    .map((side) => toOption(side, `${prefix}${side.suffix}`));
  return named.length + beside.length > 0 ? [...named, ...beside] : undefined;
}

function findObstacle({ options, unless }: SideFile, given: readonly Argument[]): string | undefined {
  if (options !== undefined && findLast(given, options) === undefined) return `without the argument ${options.at(-1)}`;
  const found = findLast(given, unless);
  return found && `with the argument ${found.name}`;
}
