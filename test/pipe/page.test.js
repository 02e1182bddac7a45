import { readFileSync } from 'node:fs';
import test from 'ava';
import { renderReport } from 'lociflow';
import { makeReport } from '../support/reports.js';
import { lociflow } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const count = (page, text) => page.split(text).length - 1;

test('names, commands and stderr stay text', (t) => {
  const text = `<u a="b">&'`;
  const failure = {
    status: 'failed',
    worker: text,
    region: text,
    command: text,
    reason: text,
    stderr: `\x1b[31m${text}\0`,
  };
  const report = makeReport({ chunks: 2, workers: 1, change: () => failure });
  const regions = [{ contig: text, start: 0, end: 5 }];
  const page = renderReport({
    ...{ ...report, command: text, inputs: [text], error: text, warnings: [text], options: { files: [text] } },
    chunks: report.chunks.map((chunk) => ({ ...chunk, region: text, regions })),
    incomplete: [{ chunk: 0, status: 'skipped', region: text, regions }],
    seams: {
      compared: 1,
      disagreements: [{ contig: text, cut: 1, position: 1, unmatched: 0, changed: 1, fields: [text] }],
    },
  });
  t.true(count(page, '&#60;u a=&#34;b&#34;&#62;&#38;&#39;') > 20);
  for (const raw of ['<u', '"b"', '\x1b', '[31m', '\0', '<script', 'src=', 'url(']) t.false(page.includes(raw), raw);
});

test('a run of no chunks or one has a page', (t) => {
  for (const chunks of [0, 1]) {
    const page = renderReport(makeReport({ chunks, workers: 1 }));
    t.notRegex(page, /NaN|undefined|Infinity/);
    t.is(count(page, 'class="bar done"'), chunks);
  }
});

test('100,000 chunks make a small page that still shows the one failure and the slowest', (t) => {
  const change = (number) => (number === 77_777 ? { status: 'failed', reason: 'it broke', stderr: 'the cause' } : {});
  const page = renderReport(makeReport({ chunks: 100_000, workers: 200, contigs: 50_000, change }));
  t.true(page.length < 1_500_000, `${page.length} characters`);
  t.is(count(page, 'class="bar failed"'), 2);
  t.true(page.includes('<pre>the cause</pre>'));
  t.true(page.includes('<td class="number">500</td>') || page.includes('title="chunk 500,'));
});

test('workers that ran one chunk each share rows', (t) => {
  const page = renderReport(
    makeReport({ chunks: 300, workers: 5, change: (number) => ({ worker: `node/${number}` }) }),
  );
  t.is(count(page, 'class="row"'), 5);
});

test('the wait before a resume is cut out', (t) => {
  const day = 86_400_000;
  const change = (number, { startedAt, endedAt }) =>
    number === 0 ? { startedAt: startedAt - day, endedAt: endedAt - day } : {};
  const page = renderReport(makeReport({ chunks: 2, workers: 1, change }));
  t.true(page.includes('nothing ran, for 24 h'));
  t.true(page.includes('<b>5.9 s</b>'));
});

test('a failed run writes its page', async (t) => {
  const path = scratch(t, { 'a.bed': 'chr1\t1\t2\n' });
  const { status } = await lociflow([
    'pipe',
    path('a.bed'),
    '--report',
    path('run.html'),
    '--shell',
    'echo $((6*7)) left >&2; exit 9',
  ]);
  t.is(status, 3);
  t.regex(readFileSync(path('run.html'), 'utf8'), /exited with status 9.*<pre>42 left<\/pre>/s);
});
