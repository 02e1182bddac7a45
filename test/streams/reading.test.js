import test from 'ava';
import { AlignmentHeader, read, write } from 'lociflow';
import { toSam } from '../support/alignments.js';
import { collect } from '../support/loci.js';
import { stream } from '../support/pipe.js';
import { sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';

async function* inTurn(batches) {
  yield* batches;
}

function samLine(number, length) {
  return `r${number}\t0\tc\t${number + 1}\t60\t${length}M\t*\t0\t0\t${'ACGT'[number % 4].repeat(length)}\t*`;
}

test('records that are kept stay whole while later ones are read, whatever their size', async (t) => {
  const lines = Array.from({ length: 6000 }, (_, number) => samLine(number, number % 2000 === 7 ? 900_000 : 1500));
  const text = `@SQ\tSN:c\tLN:2000000\n${lines.join('\n')}\n`;
  const path = scratch(t, { 'a.sam': text });
  await write(path('a.bam'))(read(path('a.sam')));
  for (const name of ['a.sam', 'a.bam']) {
    for (const threads of [1, 2]) {
      const kept = await collect(read(path(name), { threads }));
      sameText(t, await toSam(inTurn(kept)), text, `${name} on ${threads}`);
    }
  }
});

test('headers that are read in turn keep their own contigs', async (t) => {
  const path = scratch(t);
  for (const length of [10, 10, 11, 10]) {
    await write(path('a.bam'))(read(stream(`@SQ\tSN:c\tLN:${length}\n`)));
    const [{ header }] = await collect(read(path('a.bam')));
    t.deepEqual(header.dictionary.contigs, [{ name: 'c', length }]);
  }
  const lines = ['@SQ\tSN:c\tLN:1'];
  t.is(new AlignmentHeader(lines).dictionary.size, 1);
  lines.push('@SQ\tSN:d\tLN:1');
  t.is(new AlignmentHeader(lines).dictionary.size, 2);
});
