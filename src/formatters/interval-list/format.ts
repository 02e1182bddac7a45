import type { Feature } from '../../model/feature/feature.js';
import { defineFeatureFormat } from '../features/define-format.js';
import type { Format, Likelihood } from '../format.js';
import { firstLines } from '../text-lines.js';

const HEADER_LINE = /^@(?:HD|SQ)\t/;
const RECORD_LINE = /^[^\t]+\t\d+\t\d+\t[-+]\t[^\t]*\t*$/;

/** Without its header it looks like BED, and without records like SAM. Then only its extension tells. */
function probe(head: Buffer): Likelihood | undefined {
  const [first = ''] = firstLines(head, 1);
  if (!HEADER_LINE.test(first)) return RECORD_LINE.test(first) ? 'possible' : undefined;
  const record = /\n([^@\s][^\r\n]*)/.exec(head.toString('latin1'))?.[1] ?? '';
  return RECORD_LINE.test(record) ? 'certain' : 'possible';
}

export const intervalList: Format<Feature> = defineFeatureFormat('interval-list', {
  extensions: ['.interval_list', '.interval-list'],
  probe,
  loadOutFormatter: async () => (await import('./out-formatter.js')).intervalListOutFormatter,
});
