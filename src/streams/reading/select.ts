import { UsageError } from '../../model/errors.js';
import type { OpenInput } from './open-input.js';
import type { Selection } from './selection.js';

export async function select(input: OpenInput): Promise<Selection> {
  const { regions, part } = input.options;
  if (regions !== undefined && part !== undefined) throw new UsageError('ask for regions or for a part, not for both');
  if (regions !== undefined) return (await import('../regions/select-regions.js')).selectRegions(input, regions);
  return { steps: [], body: part && (await (await import('../indexing/select-part.js')).selectPart(input, part)) };
}
