import type { Aliases } from '../../model/aliases.js';
import { UsageError } from '../../model/errors.js';

export const STRATEGIES = ['auto', 'merge', 'broadcast'] as const;

export interface JoinOptions {
  /** Records join if the gap between them is less than this. */
  readonly flank?: number;
  /** Records join only if both have a strand, and it is the same. */
  readonly sameStrand?: boolean;
  /**
   * `merge` streams two sorted inputs side by side, and `broadcast` holds the right one in memory. `auto`, the default,
   * reads the right one first, into a temporary file if it is large, and sweeps for as long as both are sorted.
   * The result is the same.
   */
  readonly strategy?: (typeof STRATEGIES)[number];
  readonly aliases?: Aliases;
  /** @internal The consumer is done with each batch's bytes when it asks for the next. */
  readonly lendsMemory?: boolean;
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
}

export function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new UsageError(`the ${option} must be one of ${choices.join(', ')}, not ${value}`);
}

export function checkJoinOptions({ flank = 0, strategy }: JoinOptions): void {
  checkChoice('strategy', strategy, STRATEGIES);
  if (!Number.isSafeInteger(flank) || flank < 0)
    throw new UsageError(`the flank must be a whole number of 0 or more, not ${flank}`);
}
