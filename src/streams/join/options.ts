import type { Aliases } from '../../model/aliases.js';
import { checkChoice, checkWholeNumbers } from '../../model/check-options.js';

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

export function checkJoinOptions({ flank, strategy }: JoinOptions): void {
  checkChoice('strategy', strategy, STRATEGIES);
  checkWholeNumbers({ flank });
}
