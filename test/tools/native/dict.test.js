import test from 'ava';
import { compareDictionaries, formatDictionary, readDictionary, SequenceDictionary } from 'lociflow';
import { generateReference, toFasta } from '../../support/generate.js';
import { DATA, dataPath, needing } from '../../support/needs.js';
import { lociflow, output, run, sameText } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';
import { streamOf } from '../../support/sequences.js';

const dictionaryOf = (lengths) =>
  new SequenceDictionary(Object.entries(lengths).map(([name, length]) => ({ name, length })));

needing('samtools')('dict prints what samtools dict prints', async (t) => {
  const text = `${toFasta(generateReference())}>chrM note\nacgtn\nAC\nACGT\n>empty\n>long\n${'ACgtT'.repeat(300_000)}\n`;
  const path = scratch(t, { 'ref.fa': text });
  for (const words of [[path('ref.fa')], ['-A', '-H', '-a', 'hg', '-s', 'man', '-u', 'there', path('ref.fa')], ['-']]) {
    sameText(
      t,
      await output(lociflow(['dict', ...words], { input: text })),
      await output(run('samtools', ['dict', ...words], { input: text })),
    );
  }
});

test('a dictionary comes from any file that has one', async (t) => {
  const texts = [
    '@SQ\tSN:a\tLN:7\n@SQ\tSN:b\tLN:2\n',
    '##fileformat=VCFv4.2\n##contig=<ID=a,length=7>\n##contig=<ID=b,length=2>\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n',
    'a\t7\t3\t4\t5\r\nb\t2\t15\t2\t3\r\n',
    '\xef\xbb\xbfa 7\n\nb\t2',
    '# sizes\na\t7\nb\t2\n',
    '>a\nACGT\nACG\n>b\nAC\n',
  ];
  for (const text of texts) {
    for (const input of [streamOf(text), scratch(t, { file: Buffer.from(text, 'latin1') })('file')]) {
      t.deepEqual(
        (await readDictionary(input)).contigs.map(({ name, length }) => `${name}${length}`),
        ['a7', 'b2'],
      );
    }
  }
  await t.throwsAsync(readDictionary(streamOf('chr1\t1\t5\n')), { message: /declares no contigs/ });
  await t.throwsAsync(readDictionary(streamOf('>a\nA\n>a\nA\n')), { message: /contig 2: the name "a" is used twice/ });
});

test('look-up, merging and comparison go by names, AN tags and aliases', async (t) => {
  const tagged = await readDictionary(streamOf('@SQ\tSN:chr1\tLN:9\tAN:one\tAS:hg\n@SQ\tSN:chrM\tLN:5\n'));
  t.deepEqual([tagged.numberOf('one'), tagged.get(1).name], [0, 'chrM']);
  t.is(formatDictionary(tagged, { header: false }), '@SQ\tSN:chr1\tLN:9\tAN:one\tAS:hg\n@SQ\tSN:chrM\tLN:5\n');
  const other = dictionaryOf({ MT: 5, one: 9, X: 3 });
  t.deepEqual(
    tagged.merge(other, 'auto').contigs.map(({ name }) => name),
    ['chr1', 'chrM', 'X'],
  );
  t.deepEqual(tagged.numbersOf(other), [undefined, 0, undefined]);
  t.throws(() => tagged.merge(dictionaryOf({ MT: 6 }), 'auto'), { message: /length 5 .* 6/ });
  t.like(compareDictionaries(tagged, tagged), { verdict: 'identical' });
  t.like(compareDictionaries(tagged, other, 'auto'), { verdict: 'compatible', isSameOrder: false });
  t.like(compareDictionaries(tagged, dictionaryOf({ MT: 5 })), { verdict: 'incompatible' });
});

test('dict --compare lists the differences, and fails on another assembly', async (t) => {
  const path = scratch(t, { 'a.fa': '>a\nAC\n>b\nAC\n', 'b.fa': '>a\nac\n>b\nAG\n', 'c.sizes': 'a\t2\n' });
  const compatible = await output(lociflow(['dict', '--compare', path('a.fa'), path('c.sizes')]));
  t.regex(compatible, /^compatible\nonly-first\tb\t2\t\w{32}\t\.\t\.\t\.\n$/);
  const { status, stdout, stderr } = await lociflow(['dict', '--compare', path('a.fa'), path('b.fa')]);
  t.is(status, 1);
  t.regex(stdout, /^incompatible\ndifferent\tb\t/);
  t.regex(stderr, /"b" has MD5 .*different assemblies/);
});

test('100,000 contigs are read and merged', async (t) => {
  const dictionary = await readDictionary(
    streamOf(Array.from({ length: 100_000 }, (_, number) => `c${number}\t4\n`).join('')),
  );
  t.is(dictionaryOf({ x: 1 }).merge(dictionary, 'auto').merge(dictionary, 'auto').size, 100_001);
});

needing(DATA)('a public .dict keeps its tags', async (t) => {
  const dictionary = await readDictionary(dataPath('features', 'hs37d5.dict'));
  t.like(dictionary.get('1'), { length: 249_250_621, md5: '1b22b98cdeb4a9304cb5d48026a85128' });
  t.deepEqual((await readDictionary(streamOf(formatDictionary(dictionary)))).contigs, dictionary.contigs);
});

test('with no input, dict takes the reference', async (t) => {
  const path = scratch(t, { 'ref.fa': '>a\nACG\n' });
  t.regex(await output(lociflow(['dict', '-T', path('ref.fa')])), /^@SQ\tSN:a\tLN:3\t/m);
});
