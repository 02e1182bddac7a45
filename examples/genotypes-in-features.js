// Prints the genotypes of the variants that overlap any feature.
//   node examples/genotypes-in-features.js calls.vcf.gz targets.bed
// Like: bcftools query -R targets.bed -f '[%CHROM\t%POS\t%SAMPLE\t%GT\n]' calls.vcf.gz
import { readFeatures, readVariants, records, semiJoin } from 'lociflow';

const [calls, targets] = process.argv.slice(2);
const inTargets = semiJoin(readFeatures(targets));

for await (const { contig, position, header, samples } of records(inTargets(readVariants(calls)))) {
  for (const [index, name] of header.samples.entries()) {
    console.log([contig, position, name, samples[index].GT ?? '.'].join('\t'));
  }
}
