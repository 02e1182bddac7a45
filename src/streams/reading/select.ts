import { UsageError } from '../../model/errors.js';
import type { OpenInput } from './open-input.js';
import type { Selection } from './selection.js';

export async function select(input: OpenInput): Promise<Selection> {
  const { regions, padding, exclude, part } = input.options;
  const hasRegions =
    (regions ?? padding ?? exclude) !== undefined &&
    (await import('../../model/adjusted-regions.js')).asksForRegions(input.options);
  if (hasRegions && part !== undefined) throw new UsageError('ask for regions or for a part, not for both');
  if (hasRegions) return (await import('../regions/select-regions.js')).selectRegions(input);
  return { steps: [], body: part && (await (await import('../indexing/select-part.js')).selectPart(input, part)) };
}
