import type { AlignmentHeader } from '../../model/alignment/alignment.js';
import type { Header } from '../../model/record.js';
import type { Warn } from '../../model/warnings.js';
import type { Settings } from '../spec/settings.js';
import { declaredOrder } from '../spec/sort-order.js';

/** A tool that sorts speaks of its own chunk, and other tools would trust that of the whole. */
export function withTrueOrder(
  header: Header,
  expected: string | undefined,
  keep: Settings['keep'],
  warn: Warn,
): Header {
  const claimed = declaredOrder(header);
  if (claimed === expected || (claimed !== 'coordinate' && claimed !== 'queryname')) return header;
  if (keep !== 'all') return (header as AlignmentHeader).withSortOrder('coordinate');
  warn('the tool sorts each chunk by itself, so the whole is marked as unsorted. Sort it with `lociflow sort`');
  return (header as AlignmentHeader).withSortOrder('unsorted');
}
