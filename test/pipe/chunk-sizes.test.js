import { readFileSync, writeFileSync } from 'node:fs';
import test from 'ava';
import { blockSize, contentSize, END_MARKER } from '../../dist/io/bgzf/block.js';
import { defaultBudget } from '../../dist/pipe/plan/budget.js';
import { planOf, save } from '../support/pipe.js';
import { scratch } from '../support/scratch.js';

const MEGABYTE = 1024 * 1024;
const BASES = 20_000;

/** A BAM of unplaced reads. One block is written again and again, so gigabytes of records take a few megabytes. */
async function writeRepeatedBam(path, megabytes) {
  const read = (name) => `${name}\t4\t*\t0\t0\t*\t*\t0\t0\t${'A'.repeat(BASES)}\t*\n`;
  await save(`@HD\tVN:1.6\tSO:unsorted\n${read('a')}${read('b')}`, path);
  const bytes = readFileSync(path);
  const headerSize = blockSize(bytes, 0);
  const block = bytes.subarray(headerSize, -END_MARKER.length);
  const content = contentSize(block, block.length);
  const blocks = Array(Math.ceil((megabytes * MEGABYTE) / content)).fill(block);
  writeFileSync(path, Buffer.concat([bytes.subarray(0, headerSize), ...blocks, END_MARKER]));
  return blocks.length * content;
}

async function planSizes(t, megabytes) {
  const path = scratch(t)('reads.bam');
  const total = await writeRepeatedBam(path, megabytes);
  const sizes = (await planOf(path)).map(({ bytes }) => bytes);
  t.is(
    sizes.reduce((sum, size) => sum + size),
    total,
  );
  return sizes.map((size) => Math.round(size / MEGABYTE));
}

test.serial('chunks have 32 MB, and less near the end', async (t) => {
  t.deepEqual(await planSizes(t, 150), [32, 32, 29, 19, 13, 9, 8, 9]);
});

test.serial('in a large file a chunk has a 64th of what is left', async (t) => {
  const sizes = await planSizes(t, 64 * 48);
  t.is(sizes[0], 48);
  t.is(sizes[20], Math.round(48 * (63 / 64) ** 20));
  t.is(sizes[40], 32);
  t.true(sizes.at(-1) <= 12);
});

test('no chunk is planned with more than 512 MB', (t) => {
  t.is(defaultBudget(() => undefined, 200_000 * MEGABYTE).room, 512 * MEGABYTE);
});
