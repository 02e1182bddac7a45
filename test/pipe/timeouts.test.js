import test from 'ava';
import { withoutHeader } from '../support/generate.js';
import { EVEN_SAM, pipe, stream, tryPipe } from '../support/pipe.js';
import { sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const LINES = withoutHeader(EVEN_SAM).split(/(?<=\n)/);
const OPTIONS = { chunkSize: 1000, flank: 0, timeout: 1000 };
const without = (first, count) => LINES.toSpliced(first, count).join('');

test('skip leaves the chunk out, and names it', async (t) => {
  const shell = 'cat; [ {chunk} != 1 ] || sleep 600';
  const { records, warnings, report } = await pipe(stream(EVEN_SAM), { ...OPTIONS, shell, onTimeout: 'skip' });
  sameText(t, records, without(10, 10));
  t.deepEqual(warnings, ['incomplete: c:1001-2000 timed out, and it is left out']);
  t.is(report.status, 'incomplete');
  t.like(report.incomplete[0], { chunk: 1, status: 'skipped', regions: [{ contig: 'c', start: 1000, end: 2000 }] });
});

for (const [feed, cut, kept] of [
  ['sam', String.raw`sed -n '1,4p;5s/$/\tXX:Z:whole/p' | head -c -3`, 3],
  ['bam', 'head -c -28', 10],
  ['bam', 'head -c -40', 0],
]) {
  test(`partial keeps the ${kept} whole records of ${feed}`, async (t) => {
    const shell = `[ {chunk} = 1 ] || exec cat; ${cut}; sleep 600`;
    const { records, warnings } = await pipe(stream(EVEN_SAM), { ...OPTIONS, shell, feed, onTimeout: 'partial' });
    sameText(t, records, without(10 + kept, 10 - kept));
    t.regex(warnings.join(), /^incomplete: c:1001-2000 timed out/);
  });
}

test('split halves down to the least size, and leaves nothing of earlier tries', async (t) => {
  const shell = 'all=$(cat); echo "$all"; case $all in *r13?0?c*) sleep 600; esac';
  const { records, report } = await pipe(stream(EVEN_SAM), {
    ...OPTIONS,
    shell,
    onTimeout: 'split',
    minChunkSize: 200,
  });
  sameText(t, records, without(13, 2));
  t.deepEqual(
    report.incomplete.map(({ region }) => region),
    ['c:1251-1500'],
  );
  t.deepEqual(
    report.chunks[1].tries.map(({ region, status }) => `${region} ${status}`),
    ['c:1001-2000 timed-out', 'c:1001-1500 timed-out', 'c:1001-1250 done', 'c:1251-1500 timed-out', 'c:1501-2000 done'],
  );
});

test('halves get their flanks, and share a seam', async (t) => {
  const shell = '[ {region} != c:1-3000 ] || sleep 600; cat';
  const { records, report, warnings } = await pipe(stream(EVEN_SAM), {
    shell,
    flank: 400,
    timeout: 1000,
    onTimeout: 'split',
  });
  sameText(t, records, LINES.join(''));
  t.deepEqual([report.status, report.seams, warnings], ['complete', { compared: 1, disagreements: [] }, []]);
});

test('split keeps mates together', async (t) => {
  const fastq = ['a/1', 'a/2', 'b/1', 'b/2', 'c/1', 'c/2'].map((name) => `@${name}\nAC\n+\nII\n`).join('');
  const shell = 'count=$(wc -l); [ $count -lt 24 ] || sleep 600; echo $count';
  t.is((await pipe(stream(fastq), { shell, timeout: 1000, onTimeout: 'split' })).text, '16\n8\n');
});

test('a retried chunk leaves nothing of its failed tries', async (t) => {
  const env = { DIR: scratch(t)() };
  const shell = 'cat; echo >>"$DIR"/{chunk}; [ $(wc -l <"$DIR"/{chunk}) -gt {chunk} ]';
  const { records, report } = await pipe(stream(EVEN_SAM), { shell, env, chunkSize: 1000, retries: 2 });
  sameText(t, records, LINES.join(''));
  t.deepEqual(
    report.chunks.map(({ tries }) => tries.map(({ status }) => status).join()),
    ['done', 'failed,done', 'failed,failed,done'],
  );
  const { error } = await tryPipe(stream(EVEN_SAM), { shell: 'exit 1', retries: 1 });
  t.regex(error.message, /last of 2 tries/);
});
