import type { Variant } from '../../model/variant/variant.js';
import type { Format, Likelihood } from '../format.js';
import { firstLines } from '../text-lines.js';

function probe(head: Buffer): Likelihood | undefined {
  const [first = ''] = firstLines(head, 1);
  if (first.startsWith('##fileformat=VCF')) return 'certain';
  return first.startsWith('#') && head.includes('#CHROM\tPOS\tID\tREF\tALT') ? 'certain' : undefined;
}

export const vcf: Format<Variant> = {
  name: 'vcf',
  extensions: ['.vcf', '.gvcf'],
  kind: 'variant',
  encoding: 'text',
  probe,
  loadInFormatter: async () => (await import('./in-formatter.js')).vcfInFormatter,
  loadOutFormatter: async () => (await import('./out-formatter.js')).vcfOutFormatter,
};
