import { existsSync, readdirSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import test from 'ava';
import { filter, pipeThrough, readAlignments, records, UsageError } from 'lociflow';
import { withoutHeader } from '../support/generate.js';
import { EVEN_SAM, pipe, planOf, samOf, save, stream, tryPipe } from '../support/pipe.js';
import { lociflow, sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const LINES = { expect: 'lines', chunkSize: 1000 };
const fastqOf = (names) => names.map((name) => `@${name}\nAC\n+\nII\n`).join('');

test.serial('{region}, {bed} and {chunk} are filled in, and other braces stay', async (t) => {
  const shell = 'cat >/dev/null; x=1; echo {chunk} $LOCIFLOW_CHUNK {region} {other} $(cat {bed})';
  const { text } = await pipe(stream(EVEN_SAM), { ...LINES, shell, flank: 10 });
  t.is(text, '0 0 c:1-1010 {other} c 0 1010\n1 1 c:991-2010 {other} c 990 2010\n2 2 c:1991-3000 {other} c 1990 3000\n');
  const targets = await pipe(stream(EVEN_SAM), {
    shell,
    expect: 'lines',
    read: { regions: ['c:101-110', 'c:2001-2010'] },
  });
  t.is(targets.text, '0 0 c:101-2010 {other} c 100 110 c 2000 2010\n');
});

test.serial("a contig's name stays text, in any quotes", async (t) => {
  const path = scratch(t);
  const names = [`a;touch ${path('x')}`, 'HLA-DRB1*16:02:01', `$(touch ${path('y')})'"`];
  const sam = samOf(
    Object.fromEntries(names.map((name) => [name, 20])),
    names.map((name) => [name, 1, '5M']),
  );
  const expected = names.map((name) => `${name}:1-20\n`).join('');
  for (const tool of [
    { command: ['echo', '{region}'] },
    { command: ['sh', '-c', 'echo {region}'] },
    { shell: `# it's a comment\necho "$(echo {region})"` },
    { shell: `echo "{region}"` },
    { shell: `echo '{region}'` },
    { shell: `sh -c 'echo {region}'` },
    { shell: `bash -c "echo {region}"` },
  ]) {
    t.is((await pipe(stream(sam), { ...tool, expect: 'lines' })).text, expected, JSON.stringify(tool));
  }
  t.deepEqual(readdirSync(path()), []);
  t.true((await tryPipe(stream(sam), { shell: `awk '{ print "{region}" }'` })).error instanceof UsageError);
});

test.serial('{input} is an indexed file, and {output} takes the place of stdout', async (t) => {
  const path = await save(EVEN_SAM, scratch(t)('in.bam'));
  const shell = 'echo a log line; [ -s {input}.bai ] && [ -z "$(cat)" ] && cp {input} {output}';
  sameText(t, (await pipe(path, { shell, chunkSize: 1000 })).text, EVEN_SAM);
});

test.serial('{source} is the original file, and unplaced reads are the region *', async (t) => {
  const sam = samOf({ c: 2000 }, [['c', 5, '9M'], ['c', 1500, '9M'], [], []]);
  const path = scratch(t, { 'in.sam': sam });
  const seek = `[ {region} = '*' ] && exec grep -v '\tc\t' {source}; grep -v '\t[*]\t0\t0\t[*]\t[*]\t0' {source}`;
  sameText(t, (await pipe(path('in.sam'), { shell: seek, chunkSize: 1000 })).text, sam);
  const refusing = (tool) => tryPipe(path('in.sam'), { shell: `[ {region} != '*' ] && ${tool}` });
  t.is((await refusing(`grep -v '\t4\t' {source}`)).error.exitStatus, 3);
  t.like(await refusing(String.raw`printf 'c\t1\t2\n' # {source}`), { error: undefined, text: 'c\t1\t2\n' });
  t.regex(
    (await tryPipe(stream(sam), { command: ['cat', '{source}'] })).error.message,
    /needs an input that is a file/,
  );
});

test.serial('files come with their indexes, and variables are set', async (t) => {
  const path = scratch(t, { 'ref.fa': 'bases\n', 'ref.fa.fai': '', 'ref.dict': '', other: '' });
  const options = {
    shell: 'cat >/dev/null; echo $(cat {file0}) $(ls {root}) "$K"',
    files: [path('ref.fa')],
    env: { K: 'a=$b' },
  };
  t.is((await pipe(stream(EVEN_SAM), { ...options, expect: 'lines' })).text, 'bases ref.dict ref.fa ref.fa.fai a=$b\n');
  t.regex(
    (await tryPipe(stream(EVEN_SAM), { ...options, shell: 'cat {file1}' })).error.message,
    /\{file1\} has no value/,
  );
  t.regex((await tryPipe(stream(EVEN_SAM), { ...options, files: [path('none')] })).error.message, /none: no such file/);
});

test.serial('several inputs are merged, or kept apart', async (t) => {
  const [tumour, normal] = [
    [
      ['c', 5, '9M'],
      ['c', 1500, '9M'],
    ],
    [
      ['c', 7, '9M'],
      ['c', 2500, '9M'],
    ],
  ].map((reads) => samOf({ c: 3000 }, reads));
  const merged = await pipe([stream(tumour), stream(normal)], { ...LINES, shell: 'echo $(grep -v ^@ | cut -f4)' });
  t.is(merged.text, '6 8\n1501\n2501\n');
  const shell = 'echo $(grep -hv ^@ {input0} | cut -f4) / $(grep -hv ^@ {input1} | cut -f4)';
  t.is((await pipe([stream(tumour), stream(normal)], { ...LINES, shell })).text, '6 / 8\n1501 /\n/ 2501\n');
  const other = await tryPipe([stream(tumour), stream(samOf({ c: 5 }, []))], { ...LINES, shell });
  t.regex(other.error.message, /different assemblies/);
});

test.serial('chunks of records keep mates together', async (t) => {
  const names = ['a', 'b', 'c'];
  const [first, second] = [1, 2].map((mate) => fastqOf(names.map((name) => `${name}/${mate}`)));
  const interleaved = fastqOf(names.flatMap((name) => [`${name}/1`, `${name}/2`]));
  const options = { shell: 'echo $(grep ^@)', expect: 'lines', chunkRecords: 3 };
  const expected = '@a/1 @a/2 @b/1 @b/2\n@c/1 @c/2\n';
  t.is((await pipe(stream(interleaved), options)).text, expected);
  t.is((await pipe([stream(first), stream(second)], options)).text, expected);
  const unaligned = await save(interleaved, scratch(t)('in.bam'));
  t.is((await pipe(unaligned, { ...options, feed: 'fastq' })).text, expected);
  const apart = { shell: 'echo $(grep -h ^@ {input0} {input1})', expect: 'lines', chunkRecords: 2 };
  t.is((await pipe([stream(first), stream(second)], apart)).text, '@a/1 @b/1 @a/2 @b/2\n@c/1 @c/2\n');
  t.regex((await tryPipe([stream(first), stream(fastqOf(['a/2']))], apart)).error.message, /fewer records/);
});

test.serial('empty chunks run only when asked, and small contigs share one', async (t) => {
  const sam = samOf({ a: 2500, none: 10, b: 10, c: 10 }, [
    ['a', 2400, '9M'],
    ['b', 1, '5M'],
    ['c', 1, '5M'],
  ]);
  const regions = async (options) =>
    (await planOf(stream(sam), { chunkSize: 1000, flank: 0, ...options })).map(({ region }) => region);
  t.deepEqual(await regions({}), ['a:2001-2500 b:1-10 c:1-10']);
  t.deepEqual(await regions({ runEmpty: true, command: ['echo', '{region}'] }), [
    'a:1-1000',
    'a:1001-2000',
    'a:2001-2500',
    'none:1-10',
    'b:1-10',
    'c:1-10',
  ]);
});

test.serial('options that contradict each other are refused', (t) => {
  for (const options of [
    { command: undefined },
    { shell: 'cat' },
    { command: 'cat' },
    { chunkSize: 0 },
    { chunkSize: 5, chunks: 2 },
    { keep: 'clip', chunkRecords: 5 },
    { keep: 'start', expect: 'fastq' },
    { onTimeout: 'skip' },
    { flank: -1 },
    { jobs: 0 },
    { feed: 'nonsense' },
  ]) {
    t.throws(() => pipeThrough({ command: ['cat'], ...options }), { instanceOf: UsageError }, JSON.stringify(options));
  }
});

test.serial('pipeThrough is a stage, and ends its tools when its reader leaves', async (t) => {
  const starts = [];
  await pipeline(
    readAlignments(stream(EVEN_SAM)),
    filter(({ start }) => start % 1000 === 0),
    pipeThrough({ command: ['cat'], chunkSize: 1000 }),
    async (source) => {
      for await (const { start } of records(source)) starts.push(start);
    },
  );
  t.deepEqual(starts, [0, 1000, 2000]);
  const stage = pipeThrough({ shell: 'cat; [ {chunk} = 0 ] || sleep 600', chunkSize: 1000, jobs: 2 });
  for await (const batch of stage(readAlignments(stream(EVEN_SAM)))) {
    t.is(batch.header.kind, 'alignment');
    break;
  }
});

test.serial('the command line takes its options, prints a dry run, and writes a report', async (t) => {
  const path = scratch(t, { 'in.sam': EVEN_SAM });
  const words = [
    'pipe',
    'in.sam',
    '--chunk-size',
    '2k',
    '--flank',
    '5',
    '--timeout',
    '10m',
    '--env',
    'A=b',
    '--report',
    'r.json',
  ];
  const dry = await lociflow([...words, '--dry-run', '--', 'touch', '{region}'], { cwd: path() });
  t.regex(dry.stdout, /^0\tc:1-2000\t\d+ bytes\ttouch c:1-2005\n1\tc:2001-3000\t\d+ bytes\ttouch c:1996-3000\n$/);
  t.deepEqual(readdirSync(path()), ['in.sam']);
  const real = await lociflow([...words, '--', 'cat'], { cwd: path() });
  sameText(t, withoutHeader(real.stdout), withoutHeader(EVEN_SAM));
  t.true(existsSync(path('r.json')));
});
