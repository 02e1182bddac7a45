import test from 'ava';
import { needing } from '../../support/needs.js';
import { lociflow, output, run, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

/** Header lines with spaces for tabs, and a read for each list of tags. */
function samWith(lines, ...tags) {
  const reads = tags.map((own, at) => `r${at} 0 c ${at + 1} 9 1M * 0 0 A I ${own}`.trim());
  return `${['@SQ SN:c LN:99', ...lines, ...reads].join('\n')}\n`.replaceAll(' ', '\t');
}

async function joined(t, words, ...texts) {
  const path = scratch(t, { ...texts });
  const { stdout, stderr } = await lociflow([...words, '--no-pg', ...texts.map((_, at) => path(String(at)))]);
  t.is(stderr, '');
  const lines = stdout.replaceAll('\t', ' ').trim().split('\n');
  return {
    header: lines.filter((line) => /^@[RP]G/.test(line)),
    tags: lines.filter((line) => line[0] !== '@').map((line) => line.split(' ').slice(11).join(' ')),
  };
}

test('an ID that different read groups share is renamed, and equal lines stay one', async (t) => {
  const groups = ['ID:1 SM:x', 'ID:1 SM:y', 'SM:y ID:1', 'ID:1 SM:x', 'ID:1-2 SM:z'];
  const texts = groups.map((group) => samWith([`@RG ${group}`], `RG:Z:${/ID:(\S+)/.exec(group)[1]} NM:i:1`));
  for (const words of [['merge'], ['merge', '--concatenate'], ['sort']]) {
    t.deepEqual(await joined(t, words, ...texts), {
      header: ['@RG ID:1 SM:x', '@RG ID:1-2-2 SM:y', '@RG ID:1-2 SM:z'],
      tags: ['1', '1-2-2', '1-2-2', '1', '1-2'].map((id) => `RG:Z:${id} NM:i:1`),
    });
  }
});

test('programs keep their own chains', async (t) => {
  const texts = ['x', 'y'].map((name) =>
    samWith([`@RG ID:${name} PG:bwa`, `@PG ID:bwa CL:${name}`, '@PG ID:dup PP:bwa'], `PG:Z:dup RG:Z:${name}`),
  );
  t.deepEqual(await joined(t, ['merge'], ...texts), {
    header: [
      '@RG ID:x PG:bwa',
      '@RG ID:y PG:bwa-2',
      '@PG ID:bwa CL:x',
      '@PG ID:dup PP:bwa',
      '@PG ID:bwa-2 CL:y',
      '@PG ID:dup-2 PP:bwa-2',
    ],
    tags: ['PG:Z:dup RG:Z:x', 'PG:Z:dup-2 RG:Z:y'],
  });
});

test("reads without a tag get their file's only read group, where there are several samples", async (t) => {
  const tagsOf = async (...groups) =>
    (await joined(t, ['merge'], ...groups.map((group) => samWith([`@RG ${group}`], '')))).tags;
  t.deepEqual(await tagsOf('ID:1 SM:x', 'ID:1 SM:y'), ['RG:Z:1', 'RG:Z:1-2']);
  t.deepEqual(await tagsOf('ID:1 SM:x', 'ID:2 SM:x'), ['', '']);
});

needing('samtools')('each sample has the reads that samtools merge gives it', async (t) => {
  const path = scratch(t, {
    'x.sam': samWith(['@RG ID:1 SM:x'], 'RG:Z:1'),
    'y.sam': samWith(['@SQ SN:d LN:9', '@RG ID:1 SM:y'], 'RG:Z:1', 'RG:Z:1'),
  });
  const inputs = ['y.sam', 'x.sam'].map(path);
  await output(lociflow(['merge', ...inputs, '-o', path('ours.bam')]));
  await output(run('samtools', ['merge', path('theirs.bam'), ...inputs]));
  const [ours, theirs] = await Promise.all(
    ['ours.bam', 'theirs.bam'].map(async (name) => {
      const text = await output(run('samtools', ['view', '-h', '--no-PG', path(name)]));
      const samples = new Map([...text.matchAll(/^@RG\tID:(\S+)\tSM:(\S+)/gm)].map(([, id, sample]) => [id, sample]));
      return text.replace(/^@.*\n/gm, '').replace(/RG:Z:(\S+)/g, (_, id) => samples.get(id));
    }),
  );
  sameText(t, ours, theirs);
});
