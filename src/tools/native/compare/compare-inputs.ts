import type { Input } from '../../../io/open-source.js';
import { asksForRegions } from '../../../model/adjusted-regions.js';
import type { Alignment } from '../../../model/alignment/alignment.js';
import { UsageError } from '../../../model/errors.js';
import type { Variant } from '../../../model/variant/variant.js';
import type { OpenOptions } from '../../../streams/reading/open-input.js';
import type { ReadOptions } from '../../../streams/reading/options.js';
import { read } from '../../../streams/reading/read.js';
import { filterByOverlap } from '../../../streams/regions/filter-by-overlap.js';
import type { Source } from '../../../streams/types.js';
import { DEFAULT_WINDOW } from '../normalize/normalize.js';
import { withBothInputs } from './both-inputs.js';
import { compareReads, type ReadComparison } from './compare-reads.js';
import { type CompareVariantsOptions, compareVariants, type VariantComparison } from './compare-variants.js';

type VariantChoices = Omit<CompareVariantsOptions, keyof ReadOptions>;

/** Compares two files of variants or two of reads, whichever they turn out to be. */
export function compareInputs(
  inputs: readonly [Input, Input],
  reading: ReadOptions,
  choices: VariantChoices,
): Promise<VariantComparison | ReadComparison> {
  const { reference, regions, padding, exclude, aliases, threads, onWarning, signal } = reading;
  // A variant may move into a region as it is normalized, so the readers look further than the comparison does.
  const opening: OpenOptions = { ...reading, regionFlank: DEFAULT_WINDOW, formatIfEmpty: undefined };
  const [first, second]: Source[] = inputs.map((input) => read(input, opening));
  return withBothInputs(first, second, async (one, other) => {
    const { kind } = one.header;
    if (kind !== other.header.kind || (kind !== 'variant' && kind !== 'alignment')) {
      const found = `${one.name} holds ${kind}s and ${other.name} holds ${other.header.kind}s`;
      throw new UsageError(`${found}. Both must hold variants, or both alignments`);
    }
    if (kind === 'variant') {
      const options = { ...choices, reference, regions, padding, exclude, aliases, threads, onWarning };
      return compareVariants(second as Source<Variant>, options)(first as Source<Variant>, { signal });
    }
    const { provenance: _, outputs = {}, ...others } = choices;
    if (Object.values({ ...others, ...outputs }).some((choice) => choice !== undefined)) {
      throw new UsageError(`${one.name} holds alignments, but an option for variants was given`);
    }
    const [ours, theirs] = [first, second].map((reads) => inRegions(reads, reading) as Source<Alignment>);
    return compareReads(theirs, { aliases, threads, onWarning })(ours, { signal });
  });
}

/** Drops what the readers' flanks let in. They have already warned of anything amiss in the regions. */
function inRegions(reads: Source, reading: ReadOptions): Source {
  if (!asksForRegions(reading)) return reads;
  const { regions, padding, exclude, aliases } = reading;
  return filterByOverlap(regions, { padding, exclude, aliases, onWarning: () => {} })(reads);
}
