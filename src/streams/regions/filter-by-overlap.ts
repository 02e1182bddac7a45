import type { GenomicRecord } from '../../model/record.js';
import type { RegionRequest } from '../../model/resolve-regions.js';
import { emitWarning } from '../../model/warnings.js';
import { peekHeader } from '../peek-header.js';
import type { ReadOptions } from '../reading/options.js';
import type { Stage } from '../types.js';
import { withSignal } from '../with-signal.js';
import { RegionFiltering } from './region-filtering.js';
import { regionStep } from './region-step.js';

export interface FilterByOverlapOptions
  extends Pick<ReadOptions, 'padding' | 'exclude' | 'regionMatch' | 'regionFlank' | 'aliases' | 'onWarning'> {
  /** Keeps the records that don't match, and no others. */
  readonly invert?: boolean;
}

/** Keeps the records that overlap any of the regions, in a stream of any order. Without regions it needs `exclude`. */
export function filterByOverlap<R extends GenomicRecord>(
  regions: readonly RegionRequest[] | undefined,
  options: FilterByOverlapOptions = {},
): Stage<R> {
  const { invert, onWarning: warn = emitWarning } = options;
  return async function* (batches, context) {
    const { header, source, name: file = 'the stream', close } = await peekHeader(withSignal(batches, context?.signal));
    try {
      const filtering = new RegionFiltering(header, { file, warn }, { ...options, regions });
      const { apply } = await regionStep.run({ ...filtering.filter, invert }, header, warn);
      for await (const batch of source) {
        yield { header: batch.header, records: apply(batch.records) as R[] };
      }
      filtering.finish();
    } finally {
      close();
    }
  };
}
