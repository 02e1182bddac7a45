import { UsageError } from '../model/errors.js';
import type { Feature } from '../model/feature/feature.js';
import type { GenomicRecord, Header } from '../model/record.js';

/** For what a user's function gave. Writers copy a record's bytes, so one of another format would spoil the file. */
export function checkRecords(records: readonly GenomicRecord[], { kind, textFormat }: Header): void {
  const fits = (record: GenomicRecord | undefined): boolean =>
    record?.kind === kind && (kind !== 'feature' || (record as Feature).header.textFormat === textFormat);
  if (records.every(fits)) return;
  const wanted = kind === 'feature' ? textFormat : kind;
  throw new UsageError(`the transform must give ${wanted} records. For records of another kind, pass their header`);
}
