// Prints each gene that has variants, with their number and their positions.
//   node examples/variants-by-gene.js genes.gtf calls.vcf.gz
// Like: bedtools intersect -wa -wb, then bedtools groupby
import { groupJoin, readFeatures, readVariants, selectRecords } from 'lociflow';

const [annotation, calls] = process.argv.slice(2);
const genes = selectRecords({ featureTypes: ['gene'] })(readFeatures(annotation));

for await (const groups of groupJoin(genes, readVariants(calls))) {
  for (const [gene, variants] of groups) {
    console.log([gene.name, variants.length, variants.map(({ position }) => position).join(',')].join('\t'));
  }
}
