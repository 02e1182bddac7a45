import { readFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import test from 'ava';
import { gatherChunks, IncompleteError, pipeThrough, read, write } from 'lociflow';
import { EVEN_SAM, tryPipe, vcfOf } from '../support/pipe.js';
import { lociflow, output } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const FILES = {
  'in.sam': EVEN_SAM,
  'in.vcf': vcfOf([500, 1500, 2500]),
  'in.gff3': `##gff-version 3\n${[500, 1500, 2500].map((at) => `c\t.\tgene\t${at}\t${at}\t.\t+\t.\tID=g${at}\n`).join('')}`,
};
const STALLS = '[ {chunk} != 1 ] || exec sleep 600; cat';
const WORDS = ['--chunk-size=1000', '--flank=0', '--timeout=2', '--on-timeout=skip', '--shell', STALLS];

for (const [input, name, mark, count, ...more] of [
  ['in.sam', '-', '@CO\t', 20],
  ['in.sam', 'out.bam', '@CO\t', 20, '--write-index'],
  ['in.vcf', '-', '##', 2],
  ['in.vcf', 'out.bcf', '##', 2],
  ['in.vcf', 'out.vcf.gz', '##', 2, '--write-index'],
  ['in.gff3', 'out.gff3', '#', 2],
]) {
  test.serial(`${name} from ${input} names a skipped region, and --fail-incomplete exits 5`, async (t) => {
    const cwd = scratch(t, FILES)();
    const done = await lociflow(['pipe', input, '-o', name, '--fail-incomplete', ...WORDS, ...more], { cwd });
    t.is(done.status, 5);
    t.regex(done.stderr, /^[^\n]*incomplete: c:1001-2000[^\n]*\nlociflow: the output is incomplete[^\n]*\n$/);
    const text = name === '-' ? done.stdout : await output(lociflow(['view', name], { cwd }));
    t.deepEqual(text.match(/.*lociflowIncomplete.*/g), [`${mark}lociflowIncomplete=skipped c:1001-2000`]);
    t.is(text.match(/^[^#@]/gm).length, count);
  });
}

test.serial('gather names it too, and a complete run is no error', async (t) => {
  const path = scratch(t, FILES);
  const options = { chunkSize: 1000, timeout: 2000, onTimeout: 'partial', failIncomplete: true };
  const { error, report } = await tryPipe(path('in.vcf'), { ...options, shell: STALLS, workDir: path('work') });
  t.true(error instanceof IncompleteError);
  t.deepEqual([report.status, error.incomplete[0].region], ['incomplete', 'c:1001-2000']);
  const gathered = await lociflow(['gather', path('work'), '--fail-incomplete']);
  t.is(gathered.status, 5);
  t.regex(gathered.stdout, /^##lociflowIncomplete=partial c:1001-2000$/m);
  await t.notThrowsAsync(gatherChunks(path('work'), path('out.vcf'), { onWarning() {} }));
  const whole = await tryPipe(path('in.vcf'), { ...options, timeout: 600_000, shell: 'cat' });
  t.deepEqual([whole.error, whole.text], [undefined, FILES['in.vcf']]);
});

test.serial('a file that is written after pipeThrough names it', async (t) => {
  const path = scratch(t, FILES);
  const stage = pipeThrough({ chunkSize: 1000, timeout: 2000, onTimeout: 'skip', shell: STALLS, onWarning() {} });
  await pipeline(read(path('in.vcf')), stage, write(path('out.vcf')));
  t.regex(readFileSync(path('out.vcf'), 'utf8'), /^##lociflowIncomplete=skipped c:1001-2000\n#CHROM/m);
});
