import { createReadStream, readFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { bam, filter, pipeFiles, pipeThrough, readAlignments, vcf, write } from 'lociflow';
import { generateReference, generateSam, toFasta, withoutHeader } from '../support/generate.js';
import { DATA, dataPath, needing } from '../support/needs.js';
import { pipe, save } from '../support/pipe.js';
import { output, run, sameText, shell } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const [READS, REFERENCE] = [dataPath('na12878/reads.bam'), dataPath('na12878/ref.fa')];
const genotypes = (path) => output(run('bcftools', ['query', '-f', '%CHROM %POS %REF %ALT [%GT]\n', path]));

async function sample(t) {
  const reference = generateReference(7);
  const path = scratch(t, { 'ref.fa': toFasta(reference) });
  await save(generateSam({ seed: 7, reference, pairs: 3000 }), path('in.bam'), { index: true });
  await output(run('samtools', ['faidx', path('ref.fa')]));
  return path;
}

needing('bcftools', DATA)('bcftools calls are byte for byte those of the serial run', async (t) => {
  const script = `bcftools mpileup -Ou -f "${REFERENCE}" - | bcftools call -mv`;
  const serial = await output(shell(script, { input: readFileSync(READS) }));
  const { records, warnings, report } = await pipe(createReadStream(READS), { shell: script, chunkSize: 3000 });
  sameText(t, records, withoutHeader(serial));
  t.deepEqual(warnings, []);
  t.true(report.seams.compared > 2);
});

needing(
  'freebayes',
  'bcftools',
  'samtools',
  DATA,
)('freebayes finds the sites and genotypes of the serial run', async (t) => {
  const path = scratch(t);
  await output(
    shell(`samtools view -u -q 20 "${READS}" | freebayes -f "${REFERENCE}" --stdin >"${path('serial.vcf')}"`),
  );
  await pipeline(
    readAlignments(READS),
    filter((read) => read.mappingQuality >= 20),
    pipeThrough({
      command: ['freebayes', '-f', REFERENCE, '--stdin'],
      feed: bam,
      expect: vcf,
      chunkSize: 3000,
      seams: 'off',
    }),
    write(path('calls.vcf.gz'), { index: true }),
  );
  sameText(t, await genotypes(path('calls.vcf.gz')), await genotypes(path('serial.vcf')));
});

needing('samtools')('samtools reads gathered blocks, and queries them by their index', async (t) => {
  const path = await sample(t);
  for (const command of [['cat'], ['samtools', 'view', '-b'], ['samtools', 'view', '-u', '{source}', '{region}']]) {
    await pipeFiles(path('in.bam'), path('out.bam'), { command, chunkSize: 9000, write: { index: true } });
    for (const regions of [[], ['chr1:8900-9100', 'chr10']]) {
      const view = (name) => output(run('samtools', ['view', path(name), ...regions]));
      sameText(t, await view('out.bam'), await view('in.bam'));
    }
  }
});

needing('samtools', 'bcftools')('a tool that seeks gives the serial calls on targets, as BCF', async (t) => {
  const path = await sample(t);
  const call = (where) => `bcftools mpileup -Ou -f ${path('ref.fa')} ${where} | bcftools call -m -Ou`;
  const regions = ['chr1:1001-4000', 'chr2:501-700'];
  await pipeFiles(path('in.bam'), path('out.bcf'), {
    shell: call('-r {region} {source}'),
    chunkSize: 1500,
    read: { regions },
  });
  const serial = await output(shell(`${call(path('in.bam'))} | bcftools view -H -t ${regions} --targets-overlap 1`));
  sameText(t, await output(run('bcftools', ['view', '-H', path('out.bcf')])), serial);
});

needing('samtools', 'bedtools')('clipped coverage and merged intervals are those of the serial run', async (t) => {
  const path = await sample(t);
  for (const tool of ['genomecov -bg -ibam', 'genomecov -bga -split -ibam', 'merge -i']) {
    const { text, warnings } = await pipe(path('in.bam'), {
      shell: `bedtools ${tool} stdin`,
      keep: 'clip',
      chunkSize: 4100,
    });
    // For unplaced reads bedtools merge writes a line without a contig.
    sameText(t, text, await output(shell(`bedtools ${tool} ${path('in.bam')} | grep ^chr`)), tool);
    t.deepEqual(warnings, []);
  }
});
