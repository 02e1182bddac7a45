import type { AlignmentHeader } from '../../model/alignment/alignment.js';
import type { Batch, GenomicRecord, Header } from '../../model/record.js';
import { emitWarning } from '../../model/warnings.js';
import type { OrderOptions } from '../sorting/sort.js';
import type { Source } from '../types.js';
import { CombinedInputs } from './combined-inputs.js';

/** The records of one input after another, under the union of their headers. */
export function concatenate<R extends GenomicRecord>(
  sources: readonly Source<R>[],
  { aliases, onWarning = emitWarning }: Pick<OrderOptions, 'aliases' | 'onWarning'> = {},
): Source<R> {
  return sources.length === 1 ? sources[0] : (readInTurn(new CombinedInputs(sources, aliases, onWarning)) as Source<R>);
}

/** @internal */
export async function* readInTurn(combined: CombinedInputs): AsyncGenerator<Batch> {
  try {
    await combined.open();
    // Nothing says that one input's records all come before the next one's.
    let header: Header =
      combined.header.kind === 'alignment'
        ? (combined.header as AlignmentHeader).withSortOrder('unknown')
        : combined.header;
    const contigs = combined.inputs.map(() => new Set<string>());
    for (const [number, input] of combined.inputs.entries()) {
      const move = combined.createMove(input);
      let seen = input.header;
      for await (const batch of input.source) {
        if (batch.header !== seen) header = header.merge(batch.header);
        seen = batch.header;
        if (header.kind !== 'alignment') noteContigs(batch.records, contigs[number]);
        yield { header, records: move(batch.records).map((record) => combined.rename(record)) };
      }
    }
    combined.checkNames(contigs);
  } finally {
    combined.close();
  }
}

function noteContigs(records: readonly GenomicRecord[], names: Set<string>): void {
  let last: string | undefined;
  for (const { contig } of records) {
    if (contig !== last && contig !== undefined) names.add(contig);
    last = contig;
  }
}
