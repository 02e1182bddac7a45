import { checkChoice } from '../../model/check-options.js';
import { quote, UsageError } from '../../model/errors.js';
import { MEBIBYTE } from '../../model/memory-size.js';

export const ENGINES = ['apptainer', 'singularity', 'docker', 'podman', 'charliecloud'] as const;

/** Where the tool runs, and what it needs there. */
export interface RuntimeOptions {
  /** Words that go before the command or the script's bash, such as `['nice']`. With `container`, inside it. */
  readonly prefix?: readonly string[];
  /** The image in which the tool runs: a name, a file or a folder. */
  readonly container?: string;
  /** By default one that is installed where the chunk runs, and takes that kind of image. */
  readonly engine?: (typeof ENGINES)[number];
  /** Bytes that one chunk's tool needs. Fewer chunks run at once if they must, and a cluster is asked for it. */
  readonly memory?: number;
}

export function resolveRuntime({ prefix, container, engine, memory }: RuntimeOptions): RuntimeOptions {
  if (prefix !== undefined) checkPrefix(prefix);
  if (container !== undefined && !(typeof container === 'string' && /^[^-\0][^\0]*$/.test(container))) {
    throw new UsageError(`--container takes the name or path of an image, not ${quote(String(container))}`);
  }
  checkChoice('engine', engine, ENGINES);
  if (engine !== undefined && container === undefined) throw new UsageError('--engine needs a --container');
  if (memory !== undefined && !(Number.isSafeInteger(memory) && memory >= MEBIBYTE)) {
    throw new UsageError(`--memory must be 1M at least, not ${memory} bytes. Give a size such as 500M or 4G`);
  }
  return { prefix: prefix?.length ? prefix : undefined, container, engine, memory };
}

function checkPrefix(prefix: readonly string[]): void {
  if (!Array.isArray(prefix) || prefix[0] === '' || prefix.some((word) => typeof word !== 'string')) {
    throw new UsageError("prefix must be a list of words, such as ['nice', '-n', '10']");
  }
  if (/^\w+=/.test(prefix[0] ?? '')) throw new UsageError('--prefix must begin with a program. Variables go in --env');
}
