import { UsageError } from '../../../model/errors.js';
import type { DuplicationMetrics } from './metrics.js';

export interface MarkDuplicatesOptions {
  /** Whether to leave duplicates out, and not only flag them. */
  readonly remove?: boolean;
  /** The most pixels between optical duplicates, for the metrics. By default 100; patterned flow cells need 2500. */
  readonly opticalDistance?: number;
  /** The bytes to sort in. By default 16 MB. */
  readonly memory?: number;
  /** Where temporary files go. By default the system's folder for them. */
  readonly temporaryFolder?: string;
  /** For a source that is not a reader. A reader has its own. */
  readonly threads?: number;
  /** Called once the input has been read, before the first record is given. */
  readonly onMetrics?: (metrics: DuplicationMetrics) => void;
}

const DEFAULT_MEMORY = 16 * 1024 * 1024;
const LEAST_MEMORY = 1024;
const MOST_MEMORY = 4 * 1024 ** 3;

export type Settings = MarkDuplicatesOptions & { readonly opticalDistance: number; readonly memory: number };

export function toSettings(options: MarkDuplicatesOptions): Settings {
  const { opticalDistance = 100, memory = DEFAULT_MEMORY } = options;
  if (!(opticalDistance >= 0)) throw new UsageError(`the optical distance must be 0 or more, not ${opticalDistance}`);
  if (!(memory >= LEAST_MEMORY))
    throw new UsageError(`the memory must be ${LEAST_MEMORY} bytes or more, not ${memory}`);
  return { ...options, opticalDistance, memory: Math.min(memory, MOST_MEMORY) };
}
