import type { Sequence } from '../../model/sequence/sequence.js';
import type { Format, Likelihood } from '../format.js';
import { firstLines } from '../text-lines.js';

function probe(head: Buffer): Likelihood | undefined {
  if (!/^\s*[>;]/.test(head.toString('latin1', 0, 64))) return undefined;
  const [title, bases] = firstLines(head, 100).filter((line) => !line.startsWith(';'));
  if (!title?.startsWith('>')) return undefined;
  return /^[A-Za-z*.-]+\s*$/.test(bases ?? '') ? 'certain' : 'likely';
}

export const fasta: Format<Sequence> = {
  name: 'fasta',
  extensions: ['.fasta', '.fa', '.fna', '.fas', '.faa', '.ffn'],
  kind: 'sequence',
  encoding: 'text',
  probe,
  loadInFormatter: async () => (await import('./in-formatter.js')).fastaInFormatter,
  loadOutFormatter: async () => (await import('./out-formatter.js')).fastaOutFormatter,
  loadConversion: async (from) => (await import('../fastq/from-alignments.js')).convertToSequences(from, 'fasta'),
};
