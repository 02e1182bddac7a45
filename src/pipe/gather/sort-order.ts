import type { AlignmentHeader } from '../../model/alignment/header.js';
import type { Header } from '../../model/record.js';
import type { Warn } from '../../model/warnings.js';
import { isOrdered, type Settings } from '../settings.js';

function declaredOrder(header: Header): string | undefined {
  return header.kind === 'alignment' ? (header as AlignmentHeader).entries('HD')[0]?.SO : undefined;
}

/** The order that gathered records are in, if the tool keeps them as it gets them. */
export function expectedOrder(input: Header, { keep, chunkRecords }: Settings): string | undefined {
  return keep !== 'all' || (chunkRecords === undefined && isOrdered(input)) ? 'coordinate' : declaredOrder(input);
}

/** A tool that sorts speaks of its own chunk, and other tools would trust that of the whole. */
export function withTrueOrder(header: Header, expected: string | undefined, { keep }: Settings, warn: Warn): Header {
  const claimed = declaredOrder(header);
  if (claimed === expected || (claimed !== 'coordinate' && claimed !== 'queryname')) return header;
  if (keep !== 'all') return (header as AlignmentHeader).withSortOrder('coordinate');
  warn('the tool sorts each chunk by itself, so the whole is marked as unsorted. Sort it with `lociflow sort`');
  return (header as AlignmentHeader).withSortOrder('unsorted');
}
