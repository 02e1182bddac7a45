import type { Sequence } from '../../model/sequence/sequence.js';
import type { Format, Likelihood } from '../format.js';
import { firstLines } from '../text-lines.js';

function probe(head: Buffer): Likelihood | undefined {
  if (head[0] !== 64 && !/^\s+@/.test(head.toString('latin1', 0, 64))) return undefined;
  const [title, ...rest] = firstLines(head, 3);
  if (/^@(?:HD|SQ|RG|PG|CO)\t/.test(title)) return undefined;
  if (rest[0]?.startsWith('+')) return 'likely';
  if (rest.length === 0 || !/^[A-Za-z.=*-]+\s*$/.test(rest[0])) return 'possible';
  return rest[1]?.startsWith('+') ? 'certain' : 'likely';
}

export const fastq: Format<Sequence> = {
  name: 'fastq',
  extensions: ['.fastq', '.fq', '.ifq'],
  kind: 'sequence',
  encoding: 'text',
  probe,
  loadInFormatter: async () => (await import('./in-formatter.js')).fastqInFormatter,
  loadOutFormatter: async () => (await import('./out-formatter.js')).fastqOutFormatter,
  loadConversion: async (from) => (await import('./from-alignments.js')).convertToSequences(from, 'fastq'),
};
