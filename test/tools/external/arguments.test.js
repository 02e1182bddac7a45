import test from 'ava';
import { withPreset } from 'lociflow';
import { scratch } from '../../support/scratch.js';

const INDEXES = ['.fai', '.sa', '.rev.2.ebwt', '.rev.2.bt2', '.nsq'].map((suffix) => [`ref.fa${suffix}`, '']);
const FILES = { 'ref.fa': '>chr1\nACGT\n', ...Object.fromEntries(INDEXES) };

test('arguments that cannot work in chunks are refused in every spelling, with our option', async (t) => {
  const reference = scratch(t, FILES)('ref.fa');
  for (const [name, advice, ...lines] of [
    ['freebayes', /-r or -R/, '-t x', '-tx', '--targets=x', '--targ x', '-=0t x', '-C 2 --region x'],
    ['freebayes', /lociflow's -o/, '-v x', '-v -'],
    ['freebayes', /inputs/i, '-L x', '--bam x', '--gvcf x.bam'],
    ['bcftools-call', /-r or -R/, '-Ar x', '--regions-f x'],
    ['bcftools-mpileup', /lociflow's -o/, '-o x', '--output 25'],
    ['bcftools-norm', /lociflow's -o/, '-m -both -ox'],
    ['samtools-mpileup', /lociflow's -r/, '-Br x'],
    ['vt-normalize', /-r or -R/, '-i x'],
    ['bedtools-intersect', /inputs/, '-b x -a y'],
    ['bwa', /its -o|lociflow's -o/, '-Mo x', 'r2.fq'],
    ['bowtie', /count reads/, '-u 5', '--skip=5'],
    ['bowtie2', /\{chunk\}/, '--un-conc-gz x', '--al=x', '--met-file x'],
    ['minimap2', /-T/, '--cs -d x'],
    ['blastn', /lociflow's -o/, '-out x', '-out=x'],
  ]) {
    for (const line of lines) {
      await t.throwsAsync(
        withPreset(name, { reference, args: line.split(' ') }),
        { code: 'USAGE', message: advice },
        line,
      );
    }
  }
  const targets = { reference, args: ['-l', 'x'], read: { regions: ['chr1'] } };
  await t.throwsAsync(withPreset('samtools-mpileup', targets), { message: /-r or -R/ });
});

test('values are not taken for options, and what works in chunks passes', async (t) => {
  const reference = scratch(t, FILES)('ref.fa');
  for (const [name, ...lines] of [
    ['freebayes', '-s -t', '-stargets', '--theta 0.1', '-v /dev/stdout', '-v {output}', '--of-a-later-version x'],
    ['bcftools-call', '-t chr1', '--regions-overlap 1', '-G -'],
    ['bcftools-mpileup', '-o 25', '-T x', '-o -'],
    ['samtools-mpileup', '-l x', 'other.bam', '-G -a', '-R'],
    ['bedtools-intersect', '-b x y -wao -names a b'],
    ['bowtie', '-o 5', '--all', '-s 0'],
    ['bowtie2', '--un un.{chunk}.fq', '--all', '--met 2', '--local --score-min G,1,2'],
    ['blastn', '-outfmt 10', '-penalty -3', '-query -'],
  ]) {
    for (const line of lines) await t.notThrowsAsync(withPreset(name, { reference, args: line.split(' ') }), line);
  }
});

test("a user's preset has rules of its own", async (t) => {
  const mine = (rules) => ({ version: 1, name: 'mine', command: ['head'], arguments: rules });
  const refused = [{ options: ['-n'], reason: 'it counts' }];
  await t.throwsAsync(withPreset(mine({ options: '-q -n=', refused }), { args: ['-qn3'] }), { message: /it counts/ });
  await t.throwsAsync(withPreset(mine({ options: '-q', refused })), { message: /missing from the "options"/ });
});

test("a preset's flank is where mending starts, and its fields to ignore are added to", async (t) => {
  const reference = scratch(t, FILES)('ref.fa');
  const prepare = (options) => withPreset('freebayes', { reference, ...options });
  t.like(await prepare(), { flank: 1000, mend: 'records' });
  t.like(await prepare({ flank: 'auto' }), { flank: 1000, mend: 'fields' });
  t.like(await prepare({ flank: 5 }), { flank: 5, mend: 'off' });
  t.deepEqual((await prepare({ ignoreFields: ['ID'] })).ignoreFields, ['QUAL', 'INFO/ODDS', 'FORMAT/GQ', 'ID']);
});
