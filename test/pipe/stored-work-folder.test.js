import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { gatherChunks, renderReport, runChunk } from 'lociflow';
import { lociflow, ROOT, sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const FIXTURE = join(ROOT, 'test/fixtures/work-folder-1');

// It was planned from reads.sam on stdin, with `cat` as the tool, and only its chunk 0 was run.
test('a work folder of format version 1 can be finished and gathered', async (t) => {
  const path = scratch(t);
  cpSync(join(FIXTURE, 'work'), path('work'), { recursive: true });
  // git keeps no empty folders.
  for (const name of ['drafts', 'failed', 'files']) mkdirSync(path(`work/${name}`), { recursive: true });
  await t.throwsAsync(gatherChunks(path('work'), path('out.sam')), { message: /\b1-2\b/ });
  for (const chunk of [2, 1]) await runChunk(path('work'), chunk);
  await gatherChunks(path('work'), path('out.sam'));
  sameText(t, readFileSync(path('out.sam'), 'utf8'), readFileSync(join(FIXTURE, 'reads.sam'), 'utf8'));
});

// Made by the release that brought reports and presets, in the folder `/`. The run was cut off after its chunks 0 and 1.
const HALF_DONE = join(ROOT, 'test/fixtures/half-done-1');

test('a released work folder is resumed, and a seam between its finished chunks is mended', async (t) => {
  const path = scratch(t);
  cpSync(join(HALF_DONE, 'work'), path('work'), { recursive: true });
  const words = ['pipe', '--chunk-size=3000', '--tool', join(HALF_DONE, 'merge.json'), '--work-dir', path('work')];
  const input = readFileSync(join(HALF_DONE, 'in.bed'));
  const resumed = await lociflow([...words, '--resume', '--report', path('run.json')], { input, cwd: '/' });
  t.like(resumed, { status: 0, stderr: '', stdout: 'c\t1000\t5010\nc\t20000\t20510\n' });
  const [before, now] = [join(HALF_DONE, 'report.json'), path('run.json')].map((file) =>
    JSON.parse(readFileSync(file, 'utf8')),
  );
  t.deepEqual(now.chunks.slice(0, 2), before.chunks.slice(0, 2));
});

test('a released report is drawn', (t) => {
  const page = renderReport(JSON.parse(readFileSync(join(HALF_DONE, 'report.json'), 'utf8')));
  t.regex(page, /Chunk \d, <code>c:18001-21000/);
});
