import type { Alignment } from '../../model/alignment/alignment.js';
import { loadUnalignedConversion } from '../bam/format.js';
import type { Format } from '../format.js';
import { CRAM_MAGIC } from './constants.js';

export const cram: Format<Alignment> = {
  name: 'cram',
  extensions: ['.cram'],
  kind: 'alignment',
  encoding: 'binary',
  // The version is a control character, which tells CRAM from text that begins with the word.
  probe: (head) => (head.toString('latin1', 0, 4) === CRAM_MAGIC && head[4] < 9 ? 'certain' : undefined),
  loadInFormatter: async () => (await import('./in-formatter.js')).cramInFormatter,
  loadOutFormatter: async () => (await import('./out-formatter.js')).cramOutFormatter,
  loadConversion: loadUnalignedConversion,
};
