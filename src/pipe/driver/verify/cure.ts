import type { Derivation } from '../../workdir/derive-chunk.js';

export interface Cure {
  readonly overrides: NonNullable<Derivation['overrides']>;
  /** As the user would type it. */
  readonly option: string;
}
