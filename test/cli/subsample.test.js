import { genomeFiles } from '../support/genome-files.js';
import { needing } from '../support/needs.js';
import { sameText } from '../support/run.js';

const test = needing('samtools');

test('a subsample holds the reads that samtools picks, on any number of threads', async (t) => {
  const { sh } = await genomeFiles(t);
  for (const seed of [0, 1, 42, 2 ** 31 - 1]) {
    const theirs = await sh(`samtools view --subsample 0.3 --subsample-seed ${seed} s.bam`);
    for (const input of ['-j 1 s.bam', '-j 3 s.sam'])
      sameText(t, await sh(`lf view --no-header --subsample 0.3 --seed ${seed} ${input}`), theirs, `seed ${seed}`);
  }
});

test('the files of a pair agree with each other, and with their BAM', async (t) => {
  const { sh } = await genomeFiles(t);
  const toPair = (name) =>
    `samtools sort -n | samtools fastq -N -1 ${name}1.fq -2 ${name}2.fq -0 /dev/null -s /dev/null`;
  await sh(`cat s.bam | ${toPair('r')}; samtools view -b --subsample 0.2 s.bam | ${toPair('want')}`);
  await sh('lf view r1.fq r2.fq --subsample 0.2 -1 got1.fq -2 got2.fq');
  sameText(t, await sh('cat got1.fq got2.fq'), await sh('cat want1.fq want2.fq'));
  sameText(t, await sh('lf view r2.fq --subsample 0.2'), await sh('cat want2.fq'));
});

test('other records are kept by their place', async (t) => {
  const bed = Array.from({ length: 5000 }, (_, at) => `chr1\t${at * 100}\t${at * 100 + 100}\n`).join('');
  const { sh, attempt } = await genomeFiles(t, { 'a.bed': bed });
  const count = async (words) => Number(await sh(`lf view -c ${words}`));
  t.true(Math.abs((await count('a.bed --subsample 0.2')) - 1000) < 120);
  t.true(Math.abs((await count('-I lines a.bed --subsample 0.2')) - 1000) < 120);
  t.deepEqual([await count('a.bed --subsample 0'), await count('a.bed --subsample 1')], [0, 5000]);
  for (const words of ['--seed 1', '--subsample 42.1']) t.is((await attempt(`lf view a.bed ${words}`)).status, 2);
});
