import { existsSync, readFileSync } from 'node:fs';
import test from 'ava';
import { gatherChunks, pipeFiles, planChunks, runChunk, SeamError } from 'lociflow';
import { createMendAhead } from '../../dist/pipe/gather/seams/mend-ahead.js';
import { WorkFolder } from '../../dist/pipe/workdir/folder.js';
import { withoutHeader } from '../support/generate.js';
import { awk, bedCovering, MERGE, pidsIn, pipe, samOf, stream, tryPipe, until, vcfOf } from '../support/pipe.js';
import { lociflow, sameText } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const VCF = vcfOf([100, 2900, 3100, 5990, 6010, 8000]);
const DENSE_VCF = vcfOf(Array.from({ length: 89 }, (_, at) => 100 * (at + 1)));
// The second range spans the cut at 40,000, and far more than its flanks.
const BED = bedCovering([0, 500], [37_000, 43_000], [70_000, 70_500], [110_000, 110_500]);
const MERGED = 'c\t0\t510\nc\t37000\t43010\nc\t70000\t70510\nc\t110000\t110510\n';
const ways = ({ mending }) => mending?.seams.map(({ cut, how }) => `${cut} ${how}`);

test.serial('an interval that reaches past the flanks is mended by one run around its cut', async (t) => {
  const { text, warnings, report } = await pipe(stream(BED), { command: MERGE, chunkSize: 20_000, seams: 'fail' });
  t.deepEqual([text, warnings, ways(report)], [MERGED, [], ['40000 rerun']]);
  t.is(report.mending.runs.length, 1);
  t.is(report.mending.runs[0].inputBytes, bedCovering([37_000, 43_000]).length);
});

test.serial('an interval that only the later chunk saw whole is taken from it, with no run', async (t) => {
  const { text, report } = await pipe(stream(bedCovering([19_800, 26_000])), { command: MERGE, chunkSize: 20_000 });
  t.deepEqual([text, ways(report), report.mending.runs], ['c\t19800\t26010\n', ['20000 spliced'], []]);
});

test.serial('a tool that is wrong for a while after it begins is spliced where both agree', async (t) => {
  const command = awk('if (!first) first = $2; if (first == 100 || $2 > first + 1200) print');
  const { records, warnings, report } = await pipe(stream(DENSE_VCF), { command, chunkSize: 3000 });
  sameText(t, records, withoutHeader(DENSE_VCF));
  t.deepEqual([warnings, ways(report), report.mending.runs], [[], ['3000 spliced', '6000 spliced'], []]);
});

test.serial('at last the contig is run without its cuts, and the report names the cheaper way', async (t) => {
  const { text, report } = await pipe(stream(bedCovering([0, 60_000])), { command: MERGE, chunkSize: 20_000 });
  t.is(text, 'c\t0\t60010\n');
  t.is(report.mending.runs.at(-1).inputBytes, bedCovering([0, 60_000]).length);
  // Only the run that mends is slow.
  const slowly = ['sh', '-c', 'case $LOCIFLOW_BED in *+mend-*) sleep 1.5;; esac; exec "$@"', 'sh', ...MERGE];
  const slow = await pipe(stream(bedCovering([0, 6000])), { command: slowly, chunkSize: 3100 });
  t.regex(slow.report.mending.advice, /--keep clip is cheaper/);
});

test.serial('with a flank that was given, a loss is status 4 unless a policy lets it pass', async (t) => {
  const options = { command: MERGE, chunkSize: 20_000, flank: 500 };
  const path = scratch(t);
  const error = await t.throwsAsync(pipeFiles(stream(BED), path('out.bed'), options), { instanceOf: SeamError });
  t.is(error.exitStatus, 4);
  t.regex(error.message, /cut short or lost.* c:37001-40510.*Leave out --flank.*--keep clip.*--seams warn/);
  t.false(existsSync(path('out.bed')));
  const warned = await pipe(stream(BED), { ...options, seams: 'warn' });
  t.regex(warned.warnings.join(), /^1 of 4 seams disagree.*cut short/);
  t.like(warned.report.seams.disagreements[0], { cut: 40_000, cause: 'long', position: 37_000 });
  t.deepEqual((await pipe(stream(BED), { ...options, seams: 'off' })).warnings, []);
});

test.serial('equal counts in a gene that no chunk saw whole are not taken for right', async (t) => {
  const command = awk('n += $2 >= 15000 && $2 < 25000', 'END { print "c", 15000, 25000, "gene", n }');
  for (const flank of [undefined, 100]) {
    const { text, warnings } = await pipe(stream('c\t16000\t16010\nc\t24000\t24010\n'), {
      command,
      chunkSize: 20_000,
      flank,
    });
    t.deepEqual([text, warnings], ['c\t15000\t25000\tgene\t2\n', []]);
  }
});

test.serial('records that move farther than the flank are found again, or else are an error', async (t) => {
  const command = awk('if ($2 == 6010) $2 = 3500; print');
  const { records, warnings } = await pipe(stream(VCF), { command, chunkSize: 3000, flank: 0, mend: 'records' });
  t.deepEqual([records, warnings], [withoutHeader(vcfOf([100, 2900, 3100, 3500, 5990, 8000])), []]);
  const { error } = await tryPipe(stream(VCF), { command, chunkSize: 3000, flank: 0 });
  t.regex(error.message, /Records are lost: the tool put the record at c:3500/);
});

test.serial('output on another contig is a loss, unless its own chunk has it too', async (t) => {
  const reads = [['c', 5, '9M']];
  const shell = String.raw`cat >/dev/null; printf 'c\t1\t100\nbare\t1\t100\n'`;
  const sam = samOf({ c: 100, bare: 100 }, reads);
  t.regex((await tryPipe(stream(sam), { shell })).error.message, /bare is left out.*--run-empty/);
  const both = { text: 'c\t1\t100\nbare\t1\t100\n', warnings: [] };
  t.like(await pipe(stream(sam), { shell, runEmpty: true, chunkSize: 'contig' }), both);
  t.like(await pipe(stream(sam), { shell, read: { regions: ['c'] } }), { text: 'c\t1\t100\n', warnings: [] });
  const swapping = { command: awk('$1 = $1 == "a" ? "b" : "a"; print'), chunkSize: 'contig' };
  const vcf = vcfOf([]).replace('##contig=<ID=c', '##contig=<ID=a>\n##contig=<ID=b');
  const { error } = await tryPipe(stream(`${vcf}a\t5\t.\tA\tC\t.\t.\t.\nb\t9\t.\tA\tC\t.\t.\t.\n`), swapping);
  t.regex(error.message, /other contigs than their chunk's, first at b:5.*--keep all/);
});

test.serial('a difference in fields is a warning, which auto mends and ignoreFields silences', async (t) => {
  const options = { chunkSize: 3000, command: awk('$6 = NR; $8 = "K=1;N=" NR; print') };
  const fields = await pipe(stream(VCF), options);
  t.is(fields.warnings.length, 1);
  t.regex(
    fields.warnings[0],
    /^2 of 2 seams disagree: 2 only in the fields QUAL, INFO\/N \(at c:2900, c:5990\).*--flank auto/,
  );
  t.like(fields.report.seams.disagreements[0], { contig: 'c', cut: 3000, changed: 2, unmatched: 0 });
  t.is((await tryPipe(stream(VCF), { ...options, seams: 'fail' })).error.exitStatus, 4);
  const serial = await pipe(stream(VCF), { ...options, chunkSize: 'contig' });
  t.like(await pipe(stream(VCF), { ...options, flank: 'auto' }), { text: serial.text, warnings: [] });
  t.regex((await pipe(stream(VCF), { ...options, ignoreFields: ['QUAL'] })).warnings[0], /fields INFO\/N \(/);
  const ignoring = await pipe(stream(VCF), { ...options, flank: 'auto', ignoreFields: ['QUAL', 'INFO/N'] });
  t.deepEqual([ignoring.text, ignoring.warnings, ignoring.report.mending], [fields.text, [], undefined]);
});

test.serial('reference blocks that each side begins anew are joined, by END or by LEN', async (t) => {
  const sites = vcfOf([100, 2100, 2950, 3050, 3900, 5900])
    .replace('INFO\n', 'INFO\tFORMAT\ta\n')
    .replaceAll('.\n', '.\tGT\t0/0\n');
  const blocks = {
    'END=5900\tGT:MIN_DP\t0/0:3': '"END=" $2, "GT:MIN_DP", "0/0:" (first == 100 ? 9 : 3)',
    '.\tGT:LEN\t0/0:5801': '".", "GT:LEN", "0/0:" ($2 - first + 1)',
  };
  for (const [expected, ending] of Object.entries(blocks)) {
    const command = awk('if (!first) first = $2', String.raw`END { print "c", first, ".\tA\t<*>\t.\t.", ${ending} }`);
    const { records, warnings, report } = await pipe(stream(sites), { command, chunkSize: 3000, flank: 100 });
    t.deepEqual([records, warnings, ways(report)], [`c\t100\t.\tA\t<*>\t.\t.\t${expected}\n`, [], ['3000 joined']]);
  }
});

test.serial('gather mends with --repair, and then without it', async (t) => {
  const path = scratch(t, { 'in.bed': BED });
  const count = await planChunks(path('in.bed'), { command: MERGE, chunkSize: 20_000, workDir: path('work') });
  for (let number = 0; number < count; number++) await runChunk(path('work'), number);
  await t.throwsAsync(gatherChunks(path('work'), path('out.bed')), { instanceOf: SeamError, message: /--repair/ });
  t.regex((await lociflow(['gather', path('work'), '--seams', 'warn'])).stderr, /^lociflow: warning: 1 of 4 seams/);
  for (const more of [['--repair'], []]) {
    t.like(await lociflow(['gather', path('work'), ...more]), { status: 0, stdout: MERGED, stderr: '' });
  }
});

test.serial('a resumed run mends as the first did, and runs nothing twice', async (t) => {
  const path = scratch(t, { 'in.bed': BED });
  const command = ['sh', '-c', 'echo 1 >>"$0"; exec "$@"', path('ran'), ...MERGE];
  const options = { command, chunkSize: 20_000, workDir: path('work'), resume: true };
  t.not((await pipe(path('in.bed'), { ...options, seams: 'off' })).text, MERGED);
  const planned = pidsIn(path('ran')).length;
  for (const jobs of [1, 3]) {
    await pipeFiles(path('in.bed'), path('out.bed'), { ...options, jobs });
    t.deepEqual([readFileSync(path('out.bed'), 'utf8'), pidsIn(path('ran')).length], [MERGED, planned + 1]);
  }
});

test.serial('output on a target that no chunk covers is a loss', async (t) => {
  const shell = String.raw`cat >/dev/null; printf 'c\t1770\t2170\nc\t5300\t5400\n'`;
  const options = { shell, chunkSize: 1000, flank: 100, read: { regions: ['c:1701-2200', 'c:5001-5600'] } };
  t.regex((await tryPipe(stream('c\t5350\t5550\n'), options)).error.message, /targets on c have no chunk.*--run-empty/);
  t.is((await pipe(stream('c\t5350\t5550\n'), { ...options, runEmpty: true })).text, 'c\t1770\t2170\nc\t5300\t5400\n');
});

test.serial('the bridges that are started ahead are those that the mender then asks for', async (t) => {
  const bed = bedCovering(...[1, 2, 3].map((cut) => [cut * 30_000 - 2000, cut * 30_000 + 2000]));
  const path = scratch(t, { 'in.bed': bed });
  const count = await planChunks(path('in.bed'), { command: MERGE, chunkSize: 30_000, workDir: path('work') });
  for (let number = 0; number < count; number++) await runChunk(path('work'), number);
  const folder = WorkFolder.open(path('work'));
  const runs = [];
  const start = (id) => runs[runs.push(runChunk(folder.path, id)) - 1];
  await createMendAhead(folder, undefined, { ...folder.plan.settings, fedKind: 'feature' }, start)(0);
  await until(() => runs.length === 3);
  await Promise.all(runs);
  // Without `repair` it can run nothing.
  await gatherChunks(path('work'), path('out.bed'));
  t.is(readFileSync(path('out.bed'), 'utf8'), 'c\t28000\t32010\nc\t58000\t62010\nc\t88000\t92010\n');
});

test.serial(
  'under targets, an interval that reaches past their flanks is a loss, unless it is a record of the input',
  async (t) => {
    const options = { command: MERGE, read: { regions: ['c:39001-39100'] } };
    t.regex((await tryPipe(stream(BED), options)).error.message, /c:37951-40110 reaches past the flank of its target/);
    t.is((await pipe(stream(BED), { ...options, flank: 5000 })).text, 'c\t37000\t43010\n');
    const long = 'c\t100\t90000\n';
    t.like(await pipe(stream(`${long}c\t39000\t39010\n`), options), { text: long, warnings: [] });
  },
);

test.serial('two records across the seam of a bridge, one from each side, are not both kept', async (t) => {
  // It joins intervals that are up to 20,000 bases apart.
  const command = awk(
    'if (!e || $2 > e + 20000) { if (e) print "c", s, e; s = $2 } if ($3 > e) e = $3',
    'END { print "c", s, e }',
  );
  const spans = [
    [1000, 1100],
    [19_000, 19_100],
    [38_900, 39_950],
    [40_000, 45_000],
    [52_000, 52_100],
    [57_000, 57_100],
    [70_000, 70_100],
  ];
  const bed = spans.map(([start, end]) => `c\t${start}\t${end}\n`).join('');
  t.is((await pipe(stream(bed), { command, chunkSize: 40_000 })).text, 'c\t1000\t70100\n');
});

test.serial('a block that the later chunk began within another has no say in the genotypes', async (t) => {
  const sites = vcfOf([100, 2950, 3050, 5900])
    .replace('INFO\n', 'INFO\tFORMAT\ta\tb\n')
    .replaceAll('.\n', '.\tGT\t0/0\t0/0\n');
  const ending =
    'END { print "c", first, ".", "A", "<*>", ".", ".", "END=" $2, "GT", "0/0", (first == 100 ? "0/0" : "./.") }';
  const { records } = await pipe(stream(sites), {
    command: awk('if (!first) first = $2', ending),
    chunkSize: 3000,
    flank: 100,
  });
  t.is(records, 'c\t100\t.\tA\t<*>\t.\t.\tEND=5900\tGT\t0/0\t0/0\n');
});
