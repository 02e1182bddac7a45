import test from 'ava';
import { pipe, samOf, save, stream, VCF_HEADER, vcfOf } from '../support/pipe.js';
import { scratch } from '../support/scratch.js';

test.serial('targets without records give the header alone, whatever a tool that seeks finds', async (t) => {
  const path = scratch(t);
  const reads = await save(samOf({ c: 3000 }, [['c', 5, '9M'], []]), path('in.sam'));
  const variants = await save(vcfOf([5]), path('in.vcf'));
  const options = { shell: ': {region} {bed}; cat {source}', read: { regions: ['c:2001-2100'] } };
  for (const keep of ['start', 'all']) {
    const { text, records } = await pipe(reads, { ...options, keep });
    t.regex(text, /^@SQ\tSN:c/m);
    t.is(records, '');
  }
  const { text, records } = await pipe(variants, options);
  t.true(text.endsWith(VCF_HEADER.slice(VCF_HEADER.indexOf('#CHROM'))));
  t.is(records, '');
  t.is((await pipe(reads, { ...options, shell: 'grep -vc ^@ || true', expect: 'lines' })).text, '0\n');
});

test.serial('intervals made from an input without records pass under clip, unless there are targets', async (t) => {
  const options = { shell: String.raw`cat >/dev/null; printf 'c\t0\t3000\t0\n'`, keep: 'clip', expect: 'bed' };
  const empty = () => stream(samOf({ c: 3000 }, []));
  t.is((await pipe(empty(), options)).text, 'c\t0\t3000\t0\n');
  t.is((await pipe(empty(), { ...options, read: { regions: ['c:11-20'] } })).text, '');
  t.is((await pipe(empty(), { ...options, read: { regions: ['c:11-20'] }, runEmpty: true })).text, 'c\t10\t20\t0\n');
});

const POINTS = [10, 15, 20, 21, 40, 50, 51].map((position) => `c\t${position}\t${position}\n`);
const ON_TARGET = POINTS.filter((line) => !/[25]1/.test(line)).join('');

for (const keep of ['start', 'clip', 'all']) {
  test.serial(`under ${keep} a zero-length interval at a target's end is kept once`, async (t) => {
    const input = await save(POINTS.join(''), scratch(t)('in.bed'));
    const options = { shell: 'cat', expect: 'bed', keep, read: { regions: ['c:11-20', 'c:41-50'] } };
    const split = { shell: '[ {region} != c:11-50 ] || sleep 600; cat', timeout: 1500, onTimeout: 'split' };
    for (const more of [
      {},
      { chunkSize: 5 },
      { chunkSize: 5, flank: 3 },
      { chunks: 7 },
      { ...split, minChunkSize: 1 },
    ]) {
      t.is((await pipe(input, { flank: 0, ...options, ...more })).text, ON_TARGET, JSON.stringify(more));
    }
  });
}

test.serial("a split gives an interval that starts at a target's end to the half with its own target", async (t) => {
  const input = await save('c\t12\t13\nc\t20\t45\n', scratch(t)('in.bed'));
  const { text } = await pipe(input, {
    shell: '[ {region} != c:11-50 ] || sleep 600; sed "s/^/{region} /"',
    expect: 'lines',
    read: { regions: ['c:11-20', 'c:41-50'] },
    timeout: 1500,
    onTimeout: 'split',
    minChunkSize: 1,
  });
  t.is(text, 'c:11-20 c\t12\t13\nc:41-50 c\t20\t45\n');
});
