import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { gatherChunks, runChunk } from 'lociflow';
import { ROOT, sameText } from '../support/run.js';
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
