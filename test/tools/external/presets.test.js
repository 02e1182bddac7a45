import { appendFileSync, chmodSync, existsSync, readFileSync } from 'node:fs';
import test from 'ava';
import { listPresets, loadPreset, pipeFiles, withPreset } from 'lociflow';
import { lociflow, output } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

const BED = 'chr1\t10\t20\nchr2\t10\t20\n';
const FILES = { 'ref.fa': '>chr1\nACGT\n', 'ref.fa.fai': 'chr1\t4\t6\t4\t5\n', 'a.bed': BED };
const preset = (fields) => ({ version: 1, name: 'mine', ...fields });

test('each built-in preset is a valid preset file', async (t) => {
  const path = scratch(t, Object.fromEntries(listPresets().map((one) => [`${one.name}.json`, JSON.stringify(one)])));
  for (const one of listPresets()) t.deepEqual(await loadPreset(path(`${one.name}.json`)), one);
});

test('a preset file may have a byte order mark and CRLF, and takes its name from the file', async (t) => {
  const path = scratch(t, { 'copy.json': '\ufeff{"version": 1,\r\n"command": ["cat"]}\r\n' });
  t.deepEqual(await loadPreset(path('copy.json')), { version: 1, name: 'copy', command: ['cat'] });
});

test('a bad preset file is a usage error that names the file and the fault', async (t) => {
  const cat = (fields) => JSON.stringify(preset({ command: ['cat'], ...fields }));
  for (const [text, fault] of [
    ['', /is JSON/],
    ['[]', /JSON object/],
    ['null', /JSON object/],
    ['{"command": ["cat"]}', /"version": 1/],
    [cat({ version: 2 }), /newer lociflow/],
    [cat({ flanks: 5 }), /"flanks" is no field/],
    [cat({ flank: -1 }), /flank must be a whole number/],
    [cat({ flank: null }), /"flank" must be a number/],
    [cat({ keep: 'some' }), /start, clip, all/],
    [cat({ feed: 'bum' }), /"feed" must be the name of a format/],
    [cat({ command: 'cat -n' }), /list of words/],
    [cat({ shell: 'cat' }), /not both/],
    [cat({ command: ['cat', '-x={args}'] }), /words of their own/],
    [cat({ command: ['cat', '{index}'] }), /needs the field "index"/],
    [cat({ command: ['bash', '-c', 'cat {reference}'] }), /goes in "shell"/],
    [cat({ requires: ['x'] }), /anyOf/],
  ]) {
    const path = scratch(t, { 'bad.json': text });
    const { message } = await t.throwsAsync(loadPreset(path('bad.json')), { code: 'USAGE', message: fault });
    t.true(message.startsWith(path('bad.json')));
  }
  await t.throwsAsync(loadPreset('freebays'), { code: 'USAGE', message: /one of freebayes, / });
});

test('what is missing is named beforehand, with the command that makes it', async (t) => {
  const path = scratch(t, { ...FILES, 'my ref.fa': '', 'a.bam': '' });
  const reference = path('my ref.fa');
  const refuses = (name, options, ending) =>
    t.throwsAsync(withPreset(name, options), { message: (text) => text.endsWith(ending) });
  await refuses('freebayes', {}, 'give -T FASTA');
  await refuses('freebayes', { reference }, `lociflow index '${reference}'`);
  await refuses('bwa', { reference }, `bwa index '${reference}'`);
  await refuses('blastn', { reference }, `makeblastdb -dbtype nucl -in '${reference}'`);
  await refuses(
    'samtools-mpileup',
    { reference: path('ref.fa'), inputs: [path('a.bam')] },
    `lociflow index ${path('a.bam')}`,
  );
  await t.throwsAsync(withPreset('minimap2', { reference: path('none.fa') }), { code: 'IO', message: /none\.fa/ });
});

test('samtools-mpileup refuses a single -a, unless each chunk is a whole contig', async (t) => {
  const reference = scratch(t, FILES)('ref.fa');
  const prepare = (args, options) => withPreset('samtools-mpileup', { reference, args, ...options });
  for (const args of [['-a'], ['-Ba'], ['-aQ0'], ['-Q', '0', '-a']]) {
    await t.throwsAsync(prepare(args), { code: 'USAGE', message: /-aa, or use --chunk-size contig/ });
    await t.notThrowsAsync(prepare(args, { chunkSize: 'contig' }));
  }
  for (const args of [['-aa'], ['-a', '-Ba'], ['-Gnames'], ['--no-BAQ']]) await t.notThrowsAsync(prepare(args));
});

test('options override the preset', async (t) => {
  const mine = preset({
    command: ['x'],
    defaults: { '-t': '1', '--mode': 'a' },
    flank: 7,
    chunkSize: 5,
    env: { A: '1', B: '1' },
  });
  t.like(await withPreset(mine, { flank: undefined }), {
    command: ['x', '-t', '1', '--mode', 'a'],
    flank: 7,
    chunkSize: 5,
  });
  const options = await withPreset(mine, { args: ['-t4', '--mode=b'], flank: 0, chunks: 3, env: { B: '2' } });
  t.like(options, { flank: 0, chunks: 3, chunkSize: undefined, env: { A: '1', B: '2' } });
  t.deepEqual(options.command, ['x', '-t4', '--mode=b']);
  await t.throwsAsync(withPreset(preset({ shell: 'cat' }), { args: ['-n'] }), { message: /takes no arguments/ });
});

test('arguments and paths stay text, in any quotes of a script', async (t) => {
  const name = `a b'c"d$(echo e)\`echo f\`;$&*.fa`;
  const path = scratch(t, { [name]: '', 'a.bed': 'chr1\t1\t2\n' });
  const args = [name, '', '{reference}', '{args}', 'x\\', '#'];
  const reference = path(name);
  for (const tool of [
    { shell: `printf '<%s>\\n' {reference} "{reference}" '{reference}' {args}` },
    { command: ['printf', '<%s>\\n', '{reference}', '{reference}', '{reference}'] },
  ]) {
    const options = await withPreset(preset({ ...tool, expect: 'lines' }), {
      reference,
      args: [...args, "it's {chunk}"],
    });
    await pipeFiles(path('a.bed'), path('out.txt'), { ...options, onWarning: () => {} });
    const words = [reference, reference, reference, ...args, "it's 0"];
    t.is(readFileSync(path('out.txt'), 'utf8'), words.map((word) => `<${word}>\n`).join(''));
  }
});

test('a path that the tool or pipe would not take as text is refused', async (t) => {
  const path = scratch(t, { '$x.rev.2.bt2': '', '{chunk}.fa': '' });
  await t.throwsAsync(withPreset('bowtie2', { reference: path('$x') }), { code: 'USAGE', message: /for code/ });
  await t.throwsAsync(withPreset('minimap2', { reference: path('{chunk}.fa') }), { message: /for a placeholder/ });
});

test('a run is not resumed after its reference has changed', async (t) => {
  const path = scratch(t, FILES);
  const given = { reference: path('ref.fa'), workDir: path('work'), resume: true };
  const options = await withPreset(preset({ shell: 'test -e {reference} && cat' }), given);
  await pipeFiles(path('a.bed'), path('out.bed'), options);
  appendFileSync(path('ref.fa'), 'A\n');
  await t.throwsAsync(pipeFiles(path('a.bed'), path('out.bed'), options), { message: /ref\.fa has changed/ });
});

test('pipe and plan take --tool', async (t) => {
  const path = scratch(t, {
    ...FILES,
    'grep.json': JSON.stringify(preset({ command: ['sed', '-n'], chunkSize: 'contig' })),
  });
  const run = (...words) => lociflow(words, { cwd: path() });
  t.is(await output(run('pipe', 'a.bed', '--tool', 'grep.json', '--', '/chr2/p')), 'chr2\t10\t20\n');
  t.is(await output(run('plan', 'a.bed', '--work-dir', 'work', '--tool', 'grep.json', '--', 'p')), '2\n');
  t.like(await run('pipe', 'a.bed', '--tool', 'bwa', '-T', 'ref.fa', '-o', 'out.bam'), { status: 1, stdout: '' });
  t.false(existsSync(path('out.bam')));
  t.is((await run('pipe', 'a.bed', '--tool', 'grep.json', '--shell', 'cat')).status, 2);
});

test('tools says which programs are installed', async (t) => {
  const path = scratch(t, { bwa: '', vt: '' });
  chmodSync(path('bwa'), 0o755);
  const text = await output(lociflow(['tools'], { env: { PATH: path() } }));
  t.deepEqual(text.match(/^\S+(?= +installed)/gm), ['bwa']);
  t.is(text.match(/ missing /g).length, listPresets().length - 1);
});

test("a preset's reduce gets the reference and the arguments as text", async (t) => {
  const path = scratch(t, { ...FILES, "it's $ref.fa": '' });
  const reduce = 'printf "%s\\n" {reference} {args}; cat {parts}';
  const shell = 'tee {scratch}/copy';
  const tool = preset({ shell, reduce, sideFiles: [{ name: 'copy', reduce, suffix: '.copy' }] });
  const [reference, args] = [path("it's $ref.fa"), ['a  b', "'$(echo c)", '{parts}', '{merge}', '']];
  await pipeFiles(path('a.bed'), path('out'), await withPreset(tool, { reference, args, output: path('out') }));
  for (const name of ['out', 'out.copy']) t.is(readFileSync(path(name), 'utf8'), [reference, ...args, BED].join('\n'));
  await t.throwsAsync(withPreset(tool), { code: 'USAGE', message: /give -T FASTA/ });
  await t.throwsAsync(withPreset(preset({ shell, reduce: 'cat {index} {parts}' })), { message: /the field "index"/ });
});
