import type { Alignment } from '../../model/alignment/alignment.js';
import { loadUnalignedConversion } from '../bam/format.js';
import type { Format, Likelihood } from '../format.js';
import { firstLines } from '../text-lines.js';

const HEADER_LINE = /^@(?:(?:HD|SQ|RG|PG)\t[A-Za-z][A-Za-z\d]:|CO\t)/;
const RECORD_LINE = /^[^\t]+\t\d+\t[^\t]+\t\d+\t\d+\t(?:\*|\d[\dMIDNSHP=XB]*[A-Z=])\t[^\t]+\t\d+\t[-+]?\d+\t[^\t]+\t/;
// Picard's interval list has a SAM header too, so it takes a record to be certain.
const INTERVAL_LINE = /^[^\t]+\t\d+\t\d+\t[-+]\t[^\t]*$/;

function probe(head: Buffer): Likelihood | undefined {
  const [first = ''] = firstLines(head, 1);
  if (!HEADER_LINE.test(first)) return RECORD_LINE.test(first) ? 'certain' : undefined;
  const record = /\n([^@\r\n][^\r\n]*)/.exec(head.toString('latin1'))?.[1] ?? '';
  if (RECORD_LINE.test(record)) return 'certain';
  return INTERVAL_LINE.test(record) ? 'possible' : 'likely';
}

export const sam: Format<Alignment> = {
  name: 'sam',
  extensions: ['.sam'],
  kind: 'alignment',
  encoding: 'text',
  probe,
  loadInFormatter: async () => (await import('./in-formatter.js')).samInFormatter,
  loadOutFormatter: async () => (await import('./out-formatter.js')).samOutFormatter,
  loadConversion: loadUnalignedConversion,
};
