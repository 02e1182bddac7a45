import { types } from 'node:util';
import { UsageError } from '../model/errors.js';
import type { GenomicRecord, Header } from '../model/record.js';
import { checkRecords } from './check-records.js';
import type { Stage } from './types.js';
import { withSignal } from './with-signal.js';

/** The header of the new records, or the way to it from the old one. */
export type HeaderChange<In extends GenomicRecord, Out extends GenomicRecord> =
  Header<Out> | ((header: Header<In>) => Header<Out>);

export function filter<R extends GenomicRecord>(keep: (record: R) => boolean): Stage<R> {
  // A promise counts as true, so every record would be kept.
  if (types.isAsyncFunction(keep))
    throw new UsageError("filter can't wait for an async function. transformRecords can");
  return transformBatches((records) => records.filter((record) => keep(record)));
}

/** Records of another kind need a header of that kind. */
export function map<R extends GenomicRecord>(change: (record: R) => R): Stage<R>;
export function map<In extends GenomicRecord, Out extends GenomicRecord>(
  change: (record: In) => Out,
  header: HeaderChange<In, Out>,
): Stage<In, Out>;
export function map(
  change: (record: GenomicRecord) => GenomicRecord,
  header?: HeaderChange<GenomicRecord, GenomicRecord>,
): Stage<GenomicRecord> {
  return transformBatches((records) => records.map((record) => change(record)), header);
}

export function flatMap<R extends GenomicRecord>(expand: (record: R) => Iterable<R>): Stage<R>;
export function flatMap<In extends GenomicRecord, Out extends GenomicRecord>(
  expand: (record: In) => Iterable<Out>,
  header: HeaderChange<In, Out>,
): Stage<In, Out>;
export function flatMap(
  expand: (record: GenomicRecord) => Iterable<GenomicRecord>,
  header?: HeaderChange<GenomicRecord, GenomicRecord>,
): Stage<GenomicRecord> {
  return transformBatches((records) => records.flatMap((record) => [...expand(record)]), header);
}

function transformBatches<R extends GenomicRecord>(
  transform: (records: readonly R[]) => readonly R[],
  change: HeaderChange<R, R> = (header) => header,
): Stage<R> {
  return async function* (source, context) {
    let headers: { from: Header<R>; to: Header<R> } | undefined;
    for await (const { header, records } of withSignal(source, context?.signal)) {
      if (headers?.from !== header)
        headers = { from: header, to: typeof change === 'function' ? change(header) : change };
      const changed = transform(records);
      checkRecords(changed, headers.to);
      yield { header: headers.to, records: changed };
    }
  };
}
