import type { AlignmentHeader } from '../../model/alignment/alignment.js';
import type { Header } from '../../model/record.js';
import type { Settings } from './settings.js';
import { isOrdered } from './settings.js';

export function declaredOrder(header: Header): string | undefined {
  return header.kind === 'alignment' ? (header as AlignmentHeader).entries('HD')[0]?.SO : undefined;
}

/** The order that gathered records are in, if the tool keeps them as it gets them. */
export function expectedOrder(
  input: Header,
  { keep, chunkRecords }: Pick<Settings, 'keep' | 'chunkRecords'>,
): string | undefined {
  return keep !== 'all' || (chunkRecords === undefined && isOrdered(input)) ? 'coordinate' : declaredOrder(input);
}
