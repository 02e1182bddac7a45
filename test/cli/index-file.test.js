import test from 'ava';
import { generateSam, withoutHeader } from '../support/generate.js';
import { lociflow, output } from '../support/run.js';
import { scratch } from '../support/scratch.js';

async function indexedBam(t) {
  const path = scratch(t, { 'a.sam': generateSam({ pairs: 50 }) });
  await output(lociflow(['sort', path('a.sam'), '-o', path('a.bam'), '--write-index']));
  return [path('a.bam'), '--index-file', path('a.bam.bai')];
}

test('one --index-file is refused for several inputs', async (t) => {
  const [bam, ...index] = await indexedBam(t);
  for (const command of ['merge', 'sort', 'view', 'pileup', 'compare', 'pipe']) {
    const { status, stderr } = await lociflow([
      command,
      bam,
      bam,
      ...index,
      ...(command === 'pipe' ? ['--', 'cat'] : []),
    ]);
    t.is(status, 2, command);
    t.regex(stderr, /--index-file can't serve several inputs/);
  }
});

test('an --index-file that has no use is warned of', async (t) => {
  const input = await indexedBam(t);
  const { status, stdout, stderr } = await lociflow(['merge', ...input]);
  t.is(status, 0);
  t.not(withoutHeader(String(stdout)), '');
  t.regex(stderr, /--index-file is not used/);
  t.like(await lociflow(['merge', ...input, '-r', 'chr1']), { status: 0, stderr: '' });
  t.like(await lociflow(['pipe', ...input, '--', 'cat']), { status: 0, stderr: '' });
});
