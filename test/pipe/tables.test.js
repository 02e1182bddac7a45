import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { pipeFiles, pipeThrough, read } from 'lociflow';
import { pack } from 'msgpackr';
import { awk, bedCovering, EVEN_SAM, pipe, samOf, stream, tryPipe } from '../support/pipe.js';
import { sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const BED = bedCovering([0, 3000]);
const POSITION = { contig: 1, position: 2 };
const KEYS = { contig: 'c', start: 's', end: 'e' };
const inThree = (shell, options) => tryPipe(stream(BED), { chunkSize: 1000, shell, ...options });
/** A tool that prints one of these in each chunk. */
const printing = (...texts) =>
  `cat >/dev/null; case {chunk} in ${texts.map((text, at) => `${at}) printf '${text}';;`).join(' ')} esac`;

test('sums are exact, and come in order of first appearance', async (t) => {
  const { text, warnings } = await inThree(
    printing(
      '# c\\nkey\\tn\\tx\\nb\\t9007199254740993\\t0.1\\n#end\\n',
      '# c\\r\\nkey\\tn\\tx\\r\\na\\t1e3\\t-1.50\\r\\nb\\t2\\t0.2\\r\\n#end\\r\\n',
      '# c\\nkey\\tn\\tx\\n\\351\\t1\\t1\\na\\t-1\\t1\\t7\\n',
    ),
    { sum: '2-' },
  );
  t.is(text, '# c\nkey\tn\tx\nb\t9007199254740995\t0.3\n#end\na\t999\t-0.50\t7\n\xe9\t1\t1\n');
  t.deepEqual(warnings, []);
  t.is((await inThree('wc -l', { sum: [1] })).text, '60\n');
});

test('rows of one key are merged if they follow the records, and not if they are a list of the tool', async (t) => {
  t.is((await inThree('awk \'{ print $1 "\\t" 1 }\'', { sum: '2' })).text, 'c\t60\n');
  t.is((await inThree('awk \'NR % 3 == 0 { print NR % 2 "\\t" 1 }\'', { sum: '2' })).text, '1\t9\n0\t9\n');
  t.is((await inThree('awk \'{ print NR % 2 "\\t" $3 - $2 }\'', { sum: '2' })).text, '1\t1800\n0\t1800\n');
  const list = 'a\\t2\\nb\\t0\\na\\t2\\n';
  t.is((await inThree(printing(list, list, list), { sum: '2' })).text, 'a\t6\nb\t0\na\t6\n');
});

test('a list keeps its repeated rows when it has as many as the chunks have records', async (t) => {
  const list = Array.from({ length: 20 }, (_, at) => [Math.max(1, at), Math.max(1, at) % 3]);
  const spell = (times) => list.map(([key, count]) => `${key}\t${times * count}\n`).join('');
  const text = spell(1).replaceAll('\n', '\\n');
  t.is((await inThree(printing(text, text, text), { sum: '2' })).text, spell(3));
});

test('a repeated row in lists that differ is refused, and a count in a comment is warned of', async (t) => {
  const { error } = await inThree(printing('a\\t2\\na\\t2\\nb\\t1\\n', 'b\\t4\\n'), { sum: '2' });
  t.is(error.exitStatus, 4);
  t.regex(error.message, /the row "a.+2" twice/);
  const { warnings } = await inThree(printing('a\\t2\\n#n\\t5\\n', 'a\\t3\\n#n\\t7\\n'), { sum: '2' });
  t.regex(warnings.join(), /does not add up comments/);
});

test('more keys than memory holds keep their order, and leave no file', async (t) => {
  const workDir = scratch(t)('work');
  const shell = 'cat >/dev/null; seq $((100000 * {chunk})) $((100000 * {chunk} + 199999)) | sed "s/$/\\t2/"';
  const { text } = await inThree(shell, { sum: '2', workDir });
  const expected = Array.from({ length: 400_000 }, (_, key) => `${key}\t${key < 1e5 || key >= 3e5 ? 2 : 4}\n`);
  sameText(t, text, expected.join(''));
  t.deepEqual(readdirSync(`${workDir}/drafts`), []);
});

test('a bad table is an error with its chunk, line and column', async (t) => {
  for (const [texts, options, message] of [
    [['a\\t1\\n', '#\\na\\t1\\nb\\tNA\\n'], { sum: '2' }, /^chunk 1 .*line 3: column 2 is "NA", which is no number/],
    [['a\\t1,000\\nb\\t2\\n'], { sum: '2' }, /line 1: column 2 is "1,000", which is no number/],
    [['a 1\\n'], { sum: '2' }, /line 1: it has no column 2.*tabs/],
    [['a\\t1'], { sum: '2' }, /truncated/],
    [['k\\tx\\na\\t1\\n', 'k\\ty\\na\\t1\\n'], { sum: '2' }, /^chunk 1 .*the heading "k.+y", and earlier.*"k.+x"/],
    [['a\\t1\\n', 'a\\tone\\n'], { sum: '2' }, /^chunk 1 .*line 1 is the heading/],
    [['#c\\tp\\nc\\t1\\n', '#c\\tq\\nc\\t1500\\n'], { columns: POSITION }, /^chunk 1 .*the heading/],
    [['c\\t1\\nc\\t2.5\\n'], { columns: POSITION }, /line 2: column 2 is "2.5", which is no position/],
    [['{"c":"c","s":1}\\n'], { columns: KEYS, expect: 'jsonl' }, /line 1: it has no key "e"/],
  ]) {
    const { error } = await inThree(printing(...texts), options);
    t.is(error?.exitStatus, 3, texts[0]);
    t.regex(error.message, message);
  }
});

test('options that make no sense are refused before the tool runs', async (t) => {
  for (const options of [
    { sum: '0' },
    { sum: '4-3' },
    { sum: '2', keep: 'start' },
    { sum: '2', expect: 'bed' },
    { sum: '2', columns: POSITION },
    { columns: { contig: 1 } },
    { columns: KEYS },
    { reduce: 'cat' },
    { reduce: 'cat x{parts}' },
  ]) {
    t.is((await inThree('exit 1', options)).error?.exitStatus, 2, JSON.stringify(options));
  }
});

test('a heading comes once, also from a chunk that has nothing else', async (t) => {
  const { text, warnings } = await inThree(printing('#h\\nrun 0\\n', '#h\\nrun 1\\nx\\n', '#h\\nrun 2\\ny\\n'), {
    headerLines: 2,
  });
  t.deepEqual([text, warnings], ['#h\nrun 0\nx\ny\n', []]);
  const comments = await inThree(printing('', '# 1 read\\na\\t1\\n', '# 2 reads\\na\\t2\\n'), { sum: '2' });
  t.is(comments.text, '# 1 read\na\t3\n');
  t.regex(comments.warnings[0], /comments above the table differ/);
});

test('rows are sorted and kept byte for byte, and seams name their own columns', async (t) => {
  const shell = 'tac | awk \'{ print " x\\t" $1 "\\t" $2 + 1 "\\t" NR "\\t" }\'';
  const columns = { contig: 2, position: 3 };
  t.regex((await inThree(shell, { columns })).warnings[0], /only in the fields column 4 /);
  const { text, warnings } = await inThree(shell, { columns, ignoreFields: ['4'] });
  t.deepEqual(warnings, []);
  t.is(
    text.replace(/\d+\t$/gm, ''),
    BED.replace(/^c\t(\d+).*/gm, (_, start) => ` x\tc\t${Number(start) + 1}\t`),
  );
});

test('the rows of unplaced reads come last', async (t) => {
  const input = stream(EVEN_SAM + samOf({}, [[]]));
  const shell = 'awk \'!/^@/ { print $3 "\\t" $4 }\'';
  const { text } = await pipe(input, { chunkSize: 1000, shell, columns: POSITION });
  t.is(text.split('\n').length, 32);
  t.true(text.endsWith('c\t2901\n*\t0\n'));
});

test("JSON Lines are the tool's own bytes, and keys name their fields", async (t) => {
  const path = scratch(t);
  const row = (rest) =>
    awk(`print "{\\"n\\": {\\"s\\": 12345678901234567890}, \\"c\\": \\"c\\", \\"s\\": " ${rest} "}"`);
  const options = { chunkSize: 1000, expect: 'jsonl', columns: KEYS };
  const spell = (start, end) => `{"n": {"s": 12345678901234567890}, "c": "c", "s": ${start}, "e": ${end}}\n`;
  await pipeFiles(stream(BED), path('x.jsonl'), { ...options, command: row('$2 ", \\"e\\": " $3') });
  t.is(
    readFileSync(path('x.jsonl'), 'utf8'),
    BED.replace(/c\t(\d+)\t(\d+)\n/g, (_, start, end) => spell(start, end)),
  );
  const long = await pipe(stream('c\t5\t2900\n'), { ...options, keep: 'clip', command: row('$2 ", \\"e\\": " $3') });
  t.is(long.text, spell(5, 2900));
  const numbered = await pipe(stream(BED), { ...options, command: row('$2 ", \\"e\\": " $3 ", \\"id\\": " NR') });
  t.regex(numbered.warnings[0], /only in the fields id /);
  t.is((await pipe(stream(BED), { ...options, shell: 'cat >/dev/null' })).text, '');
});

test('so is msgpack', async (t) => {
  const rows = Buffer.concat([5, 990, 2500].map((s) => Buffer.from(pack({ c: 'c', s, e: s + 300, t: '\n\t' }))));
  const path = scratch(t, { rows });
  for (const keep of ['start', 'clip']) {
    const shell = `cat >/dev/null; cat ${path('rows')}`;
    await pipeFiles(stream(BED), path('x.msgpack'), { chunkSize: 1000, expect: 'msgpack', columns: KEYS, keep, shell });
    t.deepEqual(readFileSync(path('x.msgpack')), rows, keep);
  }
});

test('--reduce passes any bytes, and compresses them if the name asks for it', async (t) => {
  const path = scratch(t);
  const shell = printing('\\0\\377a', '', 'b\\r\\n');
  const workDir = path('a $(b) c');
  t.is((await inThree(shell, { reduce: 'cat {parts}; wc -l < {parts-list}', workDir })).text, '\0\xffab\r\n3\n');
  await pipeFiles(stream(BED), path('x.txt.gz'), { chunkSize: 1000, shell, reduce: 'cat "{parts}"' });
  t.is(gunzipSync(readFileSync(path('x.txt.gz'))).toString('latin1'), '\0\xffab\r\n');
  const names = await inThree('cat', { expect: 'bed', keep: 'start', reduce: 'basename -a {parts}' });
  t.regex(names.text, /^part-000000.bed\npart-000001.bed\npart-000002.bed\n/);
  const rows = await inThree('echo "#h"; cut -f 1,3', { columns: POSITION, reduce: 'cat {parts} | grep -c ^c' });
  t.is(rows.text, '60\n');
});

test('a script that fails is status 3, and can be changed under --resume', async (t) => {
  const path = scratch(t, { 'in.bed': BED });
  const options = { chunkSize: 1000, shell: `echo >> ${path('runs')}; cat`, workDir: path('work') };
  const { error } = await tryPipe(path('in.bed'), { ...options, reduce: 'echo no luck >&2; false {parts}' });
  t.is(error.exitStatus, 3);
  t.regex(error.message, /^--reduce: the script exited with status 1.*stderr: no luck/s);
  t.is((await pipe(path('in.bed'), { ...options, reduce: 'cat {parts}', resume: true })).text, BED);
  t.is(readFileSync(path('runs'), 'utf8'), '\n\n\n');
});

test('in a pipeline a table is lines under its heading', async (t) => {
  const found = [];
  const stage = pipeThrough({ chunkSize: 1000, shell: 'echo n; wc -l', sum: [1] });
  for await (const { header, records } of stage(read(stream(BED)))) {
    found.push(...header.lines, ...records.map(({ text }) => text));
  }
  t.deepEqual(found, ['n', '60']);
});
