import test from 'ava';
import { pipe, samOf, save, stream, tryPipe } from '../support/pipe.js';
import { scratch } from '../support/scratch.js';

const bedOf = (contigs) => contigs.map((contig) => `${contig}\t5\t9\n`).join('');

test.serial('intervals that are kept apart may lack contigs, but not reorder them', async (t) => {
  const path = scratch(t);
  const run = async (...lists) => {
    const inputs = await Promise.all(lists.map((contigs, at) => save(bedOf(contigs), path(`${at}.bed`))));
    return tryPipe(inputs, { shell: 'gzip -dc {input0} {input1}', expect: 'bed' });
  };
  const { text } = await run(['chr1', 'chr10'], ['chr1', 'chr2', 'chr10']);
  t.is(text, bedOf(['chr1', 'chr1', 'chr2', 'chr10', 'chr10']));
  t.regex((await run(['chr1', 'chr2'], ['chr2', 'chr1'])).error.message, /another order/);
});

test.serial('reads that are kept apart may have a contig that the first header lacks', async (t) => {
  const readsOn = (...contigs) => {
    const lengths = Object.fromEntries(contigs.map((contig) => [contig, 100]));
    return stream(samOf(lengths, [...contigs.map((contig) => [contig, 5, '9M']), []]));
  };
  const options = { shell: 'echo $(grep -hv ^@ {input0} {input1} | cut -f3 | tr "*" u)', expect: 'lines' };
  const { text } = await pipe([readsOn('a', 'c'), readsOn('a', 'b', 'c')], { ...options, chunkSize: 'contig' });
  t.is(text, 'a a\nb\nc c\nu u\n');
});

const readsNamed = (names) =>
  stream(`@HD\tVN:1.6\tSO:queryname\n${[...names].map((name) => `${name}\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*\n`).join('')}`);
const NAMES = "names=$(grep -hv ^@ {input0} {input1} | cut -f1 | tr -d '\\n')";

test.serial('inputs that are side by side are cut where none has mates', async (t) => {
  const options = { shell: `${NAMES}; echo $names`, expect: 'lines', chunkRecords: 2 };
  t.is((await pipe([readsNamed('aabccdd'), readsNamed('stttuvv')], options)).text, 'aabccstttu\nddvv\n');
});

test.serial('inputs that are side by side are halved where none has mates', async (t) => {
  const shell = `${NAMES}; [ $names != aabccddstttuvv ] || sleep 600; echo $names`;
  const options = { shell, expect: 'lines', timeout: 2000, onTimeout: 'split' };
  t.is((await pipe([readsNamed('aabccdd'), readsNamed('stttuvv')], options)).text, 'aabccstttu\nddvv\n');
});
