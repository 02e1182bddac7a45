import type { Alignment } from '../../model/alignment/alignment.js';
import type { Format } from '../format.js';
import { BAM_MAGIC } from './constants.js';

/** @internal Sequences become unaligned reads, in any format of alignments. */
export const loadUnalignedConversion: Format<Alignment>['loadConversion'] = async (from) =>
  from.kind === 'sequence' ? (await import('./from-sequences.js')).convertToAlignments() : undefined;

export const bam: Format<Alignment> = {
  name: 'bam',
  extensions: ['.bam', '.ubam'],
  kind: 'alignment',
  encoding: 'bgzf',
  probe: (head) => (head.toString('latin1', 0, 4) === BAM_MAGIC ? 'certain' : undefined),
  loadInFormatter: async () => (await import('./in-formatter.js')).bamInFormatter,
  loadOutFormatter: async () => (await import('./out-formatter.js')).bamOutFormatter,
  loadConversion: loadUnalignedConversion,
};
