import { join } from 'node:path';
import test from 'ava';
import { pipeFiles, UsageError } from 'lociflow';
import { reportWriter } from '../../dist/cli/options/report.js';
import { EVEN_SAM, pipe, samOf, save, stream, tryPipe } from '../support/pipe.js';
import { scratch } from '../support/scratch.js';

const SPLICED_SAM = samOf({ c: 4000 }, [['c', 900, '50M1500N50M']]);
const claiming = (order) => `printf '@HD\\tVN:1.6\\tSO:${order}\\n'; grep -v '^@HD'`;
const orderOf = ({ text }) => /\tSO:(\w+)/.exec(text)[1];

test.serial('a tool that seeks is run on each core that a record reaches into', async (t) => {
  const input = await save(SPLICED_SAM, scratch(t)('in.bam'));
  const options = { shell: ': {source}; echo {region}', expect: 'lines', chunkSize: 1000, seams: 'off' };
  const { text, warnings } = await pipe(input, options);
  t.deepEqual([text, warnings], ['c:1-1000\nc:1001-2000\nc:2001-3000\n', []]);
});

test.serial('and on each such half of a chunk that was split', async (t) => {
  const input = await save(SPLICED_SAM, scratch(t)('in.bam'));
  const shell = ': {source}; [ {region} != c:1-4000 ] || sleep 60; echo {region}';
  const { text } = await pipe(input, { shell, expect: 'lines', timeout: 1500, onTimeout: 'split' });
  t.is(text, 'c:1-2000\nc:2001-4000\n');
});

test.serial('output that a seeking tool repeats is an error, and what it may repeat a warning', async (t) => {
  const input = await save(SPLICED_SAM, scratch(t)('in.sam'));
  const options = { keep: 'all', chunkSize: 1000 };
  const warningsOf = async (more) => (await pipe(input, { ...options, ...more })).warnings.join('\n');
  const doubling = { shell: ': {region}; cat {source}' };
  await t.throwsAsync(warningsOf(doubling), {
    code: 'SEAMS_DISAGREE',
    message: /both sides.*c:1001-2000.*--keep start/,
  });
  t.regex(await warningsOf({ ...doubling, seams: 'warn' }), /both sides.*c:1001-2000.*--keep start/);
  t.regex(await warningsOf({ shell: 'wc -l < {source}' }), /no \{region\}.*repeated/);
  t.regex(await warningsOf({ shell: ': {region}; wc -l < {source}' }), /count it twice, first in c:1001-2000.*stdin/);
  const byPosition = String.raw`: {region} {source}; printf '#depth\nc\t1\tA\n'`;
  t.is(await warningsOf({ shell: byPosition, headerLines: 1 }), '');
  t.is(await warningsOf({ shell: 'cat' }), '');
});

test.serial('the header does not claim an order that holds only within chunks', async (t) => {
  const sorted = await pipe(stream(EVEN_SAM), { shell: claiming('coordinate'), chunkRecords: 10 });
  t.is(orderOf(sorted), 'unsorted');
  t.regex(sorted.warnings.join('\n'), /^the tool sorts each chunk[^\n]*$/);
  t.is(orderOf(await pipe(stream(EVEN_SAM), { shell: claiming('queryname'), chunkSize: 1000 })), 'coordinate');
  t.is(orderOf(await pipe(stream(EVEN_SAM), { shell: claiming('coordinate'), keep: 'all' })), 'coordinate');
  const byName = stream(`@HD\tVN:1.6\tSO:queryname\n${EVEN_SAM}`);
  t.is(orderOf(await pipe(byName, { command: ['cat'], chunkRecords: 10 })), 'queryname');
});

test.serial('the file of unplaced reads has an index too', async (t) => {
  const input = stream(samOf({ c: 100 }, [['c', 1, '5M'], []]));
  const { records } = await pipe(input, { shell: 'test -s {input}.bai && cat {input}', feed: 'bam' });
  t.regex(records, /^r0\t.*\nr1\t.*\n$/);
});

test.serial('an output that can have no index is refused before any tool runs', async (t) => {
  const options = { command: ['false'], write: { index: true } };
  await t.throwsAsync(pipeFiles(stream(EVEN_SAM), scratch(t)('out.sam'), options), { instanceOf: UsageError });
});

test('the report may not replace the output', (t) => {
  t.throws(() => reportWriter({ report: 'a.json', output: join(process.cwd(), 'a.json') }), { instanceOf: UsageError });
});

test.serial('a script given as a command is pointed to --shell', async (t) => {
  t.regex((await tryPipe(stream(EVEN_SAM), { command: ['cat | cat'] })).error.message, /--shell/);
});

test.serial('a tool that seeks in the flanks, or between targets, is a warning', async (t) => {
  const input = await save(EVEN_SAM, scratch(t)('in.sam'));
  const table = String.raw`: {region} {source}; printf 'c\t1\tA\n'`;
  const warningsOf = async (more) =>
    (await pipe(input, { shell: table, expect: 'lines', chunkSize: 1000, ...more })).warnings.join('\n');
  const read = { regions: ['c:1-10', 'c:501-510'] };
  t.regex(await warningsOf({ read }), /gaps between targets.*first in c:1-510.*\{bed\}/);
  t.is(await warningsOf({ read, shell: `: {bed}; ${table}` }), '');
  t.is(await warningsOf({ read, seams: 'off' }), '');
  t.is(await warningsOf({ read: { regions: ['c:1-10', 'c:2001-2010'] } }), '');
  t.regex(await warningsOf({ flank: 10 }), /flanks too.*first in c:1-1000.*--flank 0/);
  t.is(await warningsOf({ flank: 10, chunkSize: 'contig' }), '');
});
