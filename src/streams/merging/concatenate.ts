import type { AlignmentHeader } from '../../model/alignment/header.js';
import type { Batch, GenomicRecord, Header } from '../../model/record.js';
import { emitWarning } from '../../model/warnings.js';
import type { OrderOptions } from '../sorting/sort.js';
import type { Source } from '../types.js';
import { JoinedInputs } from './join-inputs.js';

/** The records of one input after another, under the union of their headers. */
export function concatenate<R extends GenomicRecord>(
  sources: readonly Source<R>[],
  { aliases, onWarning = emitWarning }: Pick<OrderOptions, 'aliases' | 'onWarning'> = {},
): Source<R> {
  return sources.length === 1 ? sources[0] : (readInTurn(new JoinedInputs(sources, aliases, onWarning)) as Source<R>);
}

async function* readInTurn(joined: JoinedInputs): AsyncGenerator<Batch> {
  try {
    await joined.open();
    // Nothing says that one input's records all come before the next one's.
    let header: Header =
      joined.header.kind === 'alignment' ? (joined.header as AlignmentHeader).withSortOrder('unknown') : joined.header;
    const contigs = joined.inputs.map(() => new Set<string>());
    for (const [number, input] of joined.inputs.entries()) {
      const move = joined.createMove(input);
      let seen = input.header;
      for await (const batch of input.source) {
        if (batch.header !== seen) header = header.merge(batch.header);
        seen = batch.header;
        if (header.kind !== 'alignment') noteContigs(batch.records, contigs[number]);
        yield { header, records: move(batch.records).map((record) => joined.rename(record)) };
      }
    }
    joined.checkNames(contigs);
  } finally {
    joined.close();
  }
}

function noteContigs(records: readonly GenomicRecord[], names: Set<string>): void {
  let last: string | undefined;
  for (const { contig } of records) {
    if (contig !== last && contig !== undefined) names.add(contig);
    last = contig;
  }
}
