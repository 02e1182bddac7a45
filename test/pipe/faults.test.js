import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import test from 'ava';
import { pipeFiles, TimeoutError, ToolError } from 'lociflow';
import { generateSam, withoutHeader } from '../support/generate.js';
import { EVEN_SAM, isRunning, pidsIn, pipe, samOf, save, stream, tryPipe, until } from '../support/pipe.js';
import { BIN, lociflow, sameText, shell } from '../support/run.js';
import { scratch } from '../support/scratch.js';

const BIG_SAM = generateSam({ pairs: 3000 });

/** A folder with `in.sam`, an empty `tmp`, and the options that make a command use both. */
function setting(t, sam = EVEN_SAM) {
  const path = scratch(t, { 'in.sam': sam });
  mkdirSync(path('tmp'));
  const leftovers = () =>
    [...readdirSync(path()), ...readdirSync(path('tmp'))].filter((name) => !/^(in\.|tmp$|pids$)/.test(name));
  return { path, leftovers, options: { cwd: path(), env: { TMPDIR: path('tmp') } } };
}

for (const [fault, tool, cause] of [
  ['exits non-zero', { shell: 'echo it broke >&2; exit 7' }, /status 7\n.*exit 7\n {2}stderr: it broke$/],
  ['is killed', { command: ['sh', '-c', 'kill -SEGV $$'] }, /killed by SIGSEGV/],
  ['fails in mid-pipeline', { shell: 'cat | (cat; exit 5) | cat' }, /status 5/],
  [
    'is not installed',
    { command: ['no-such-tool', 'x y'] },
    /"no-such-tool" was not found.*\n {2}command: no-such-tool 'x y'/,
  ],
  ['is not installed, in a script', { shell: 'no-such-tool' }, /status 127.*not found/],
  ['cuts a line short', { shell: "cat | sed '$s/$/\tXX:Z:whole/' | head -c -3" }, /output is bad: truncated/],
  ['omits the end marker', { shell: 'head -c -28', feed: 'bam' }, /output is bad: .*end marker is missing/],
  ['cuts a block short', { shell: 'head -c -100', feed: 'bam' }, /output is bad: .*truncated/],
  ['writes a malformed record', { shell: 'cat; echo nonsense' }, /output is bad: line \d+/],
  ['writes no positions', { shell: 'wc -l' }, /no positions.*--keep all/],
  ['unmaps reads', { shell: String.raw`sed 's/\t0\tc\t[0-9]*/\t4\t*\t0/'` }, /without a position.*--keep all/],
  ['renames contigs', { shell: String.raw`sed 's/\([:\t]\)c\t/\1other\t/'` }, /"other".*not given.*--keep all/],
  ['does not write {output}', { shell: 'cat; true {output}' }, /not written/],
]) {
  test.serial(`a tool that ${fault} fails the run, with its region`, async (t) => {
    const { error, report } = await tryPipe(stream(EVEN_SAM), { ...tool, chunkSize: 1000, jobs: 1 });
    t.true(error instanceof ToolError);
    t.is(error.exitStatus, 3);
    t.regex(error.message, /^chunk 0 \(c:1-1000\): /);
    t.regex(error.message, cause);
    t.deepEqual([report.status, report.chunks[0].status], ['failed', 'failed']);
  });
}

test.serial('a failure ends the other tools, and leaves no file', async (t) => {
  const { path, leftovers, options } = setting(t);
  const script =
    'case {chunk} in 0) cat;; 1) echo $$ >pids; exec sleep 600;; 2) until [ -s pids ]; do sleep .01; done; exit 1;; esac';
  const { status, stderr } = await lociflow(
    ['pipe', 'in.sam', '-o', 'out.bam', '-j3', '--chunk-size=1000', '--shell', script],
    options,
  );
  t.is(status, 3);
  t.regex(stderr, /^lociflow: chunk 2 \(c:2001-3000\)/);
  t.deepEqual([pidsIn(path('pids')).map(isRunning), leftovers()], [[false], []]);
});

test.serial('a tool that leaves its input unread is warned of, once', async (t) => {
  for (const script of ['true', 'exec <&-; sleep .05', 'head -c 10 >/dev/null']) {
    const { warnings, text } = await pipe(stream(BIG_SAM), { shell: script, chunkSize: 'contig' });
    t.is(text, '');
    t.is(warnings.length, 1);
    t.regex(warnings[0], /left much of its input unread/);
  }
});

for (const [fault, script] of [
  ['hangs silently', 'echo $$ >>"$PIDS"; exec sleep 600'],
  ['ignores SIGTERM', 'trap "" TERM; sleep 600 & echo $$ $! >>"$PIDS"; wait'],
  ['leaves a grandchild holding the pipe', 'cat; sleep 600 & echo $! >>"$PIDS"'],
  ['leaves one in a group of its own', 'set -m; cat; sleep 600 & echo $! >>"$PIDS"'],
]) {
  test.serial(`a tool that ${fault} times out, and nothing of it survives`, async (t) => {
    const PIDS = scratch(t)('pids');
    const { error } = await tryPipe(stream(EVEN_SAM), { shell: script, env: { PIDS }, timeout: 500 });
    t.true(error instanceof TimeoutError);
    t.is(error.exitStatus, 124);
    t.regex(error.message, /c:1-3000.*timed out after 0.5 s/);
    t.true(pidsIn(PIDS).length > 0);
    await until(() => !pidsIn(PIDS).some(isRunning));
  });
}

test.serial('output that comes after the tool itself has exited is waited for', async (t) => {
  const { records } = await pipe(stream(EVEN_SAM), { shell: 'cat > >(sleep .2; cat)' });
  sameText(t, records, withoutHeader(EVEN_SAM));
});

test.serial('no order of reading, writing and logging deadlocks', async (t) => {
  const path = scratch(t, { 'in.sam': BIG_SAM });
  for (const script of [
    'head -c 30000000 /dev/zero | tr "\\0" x >&2; cat',
    'cat "$IN"; cat >/dev/null',
    'all=$(cat); printf "%s\\n" "$all"',
    'sleep .1; cat /dev/stdin >/dev/stdout; echo done >/dev/stderr',
  ]) {
    const { records, report } = await pipe(stream(BIG_SAM.replace(/^u.*\n/gm, '')), {
      shell: script.replace('cat "$IN"', 'grep -v ^u "$IN"'),
      env: { IN: path('in.sam') },
    });
    sameText(t, records, withoutHeader(BIG_SAM).replace(/^u.*\n/gm, ''));
    t.true(report.chunks[0].tries[0].stderr.length < 5000);
  }
});

test.serial('a tool may open /dev/stdin after all of a small chunk has been sent', async (t) => {
  sameText(t, (await pipe(stream(EVEN_SAM), { shell: 'sleep .1; cat /dev/stdin' })).text, EVEN_SAM);
});

test.serial('bad input is the fault of the input, with its place', async (t) => {
  const path = scratch(t);
  const bam = readFileSync(await save(BIG_SAM, path('good.bam')));
  const corrupt = Buffer.from(bam);
  corrupt[bam.length >> 1] ^= 1;
  for (const [bytes, cause] of [
    [
      samOf({ c: 900 }, [
        ['c', 500, '9M'],
        ['c', 4, '9M'],
      ]),
      /record 2: not sorted: c:5 comes after c:501/,
    ],
    [bam.subarray(0, -28), /byte \d+: .*end marker/],
    [bam.subarray(0, bam.length >> 1), /byte \d+: .*truncated/],
    [corrupt, /byte \d+: corrupt/],
  ]) {
    writeFileSync(path('bad'), bytes);
    for (const input of [path('bad'), stream(bytes)]) {
      const error = await t.throwsAsync(pipeFiles(input, path('out.sam'), { command: ['cat'] }), { message: cause });
      t.is(error.exitStatus, 1);
      if (typeof input === 'string') t.true(error.message.startsWith(`${input}: `), error.message);
      t.false(existsSync(path('out.sam')));
    }
  }
});

// Like a tool that checks no CRC and compresses again, it gives back valid blocks of the same size.
const LAUNDER = `const bytes = fs.readFileSync(0);
for (let at = 0, end; at < bytes.length; at = end) {
  end = at + bytes.readUInt16LE(at + 16) + 1;
  bytes.writeUInt32LE(zlib.crc32(zlib.inflateRawSync(bytes.subarray(at + 18, end - 8))), end - 8);
}
process.stdout.write(bytes);`;

test.serial('damage that the index let the planner pass over is found, whatever the tool does', async (t) => {
  const reads = Array.from({ length: 12_000 }, (_, number) => ['c', number * 100, '50M']);
  const sam = samOf({ c: 1_300_000 }, reads).replaceAll('\t*\t*\n', `\t*\t*\tXX:Z:${'x'.repeat(900)}\n`);
  const path = await save(sam, scratch(t)('in.bam'), { index: true, level: 0 });
  const bytes = readFileSync(path);
  bytes[bytes.indexOf('xxxx', bytes.length * 0.6)] ^= 1;
  writeFileSync(path, bytes);
  for (const tool of [
    { shell: 'cat' },
    { shell: 'cat >/dev/null' },
    { shell: 'exit 1' },
    { command: [process.execPath, '-e', LAUNDER] },
    { shell: 'cat', feed: 'sam' },
  ]) {
    const { error } = await tryPipe(path, { ...tool, chunkSize: 'contig', jobs: 1 });
    t.is(error?.exitStatus, 1);
    t.regex(error.message, /in\.bam: byte \d+: corrupt/);
  }
});

test.serial('so is a read out of order there', async (t) => {
  const reads = Array.from({ length: 12_000 }, (_, number) => ['c', number * 100, '50M']);
  const sam = samOf({ c: 1_300_000 }, reads).replaceAll('\t*\t*\n', `\t*\t*\tXX:Z:${'x'.repeat(900)}\n`);
  const path = scratch(t);
  await save(sam, path('in.bam'), { index: true, level: 0 });
  await save(sam.replace('\t700101\t', '\t699951\t'), path('in.bam.new'), { format: 'bam', level: 0 });
  writeFileSync(path('in.bam'), readFileSync(path('in.bam.new')));
  const { error } = await tryPipe(path('in.bam'), { shell: 'cat >/dev/null', chunkSize: 'contig', jobs: 1 });
  t.regex(error?.message, /in\.bam: after byte \d+: not sorted: c:699951 comes after c:700001/);
});

test.serial('a full disk is exit 1, and leaves nothing', async (t) => {
  const { leftovers, options } = setting(t, BIG_SAM);
  const command = '"$LOCIFLOW" pipe in.sam --chunk-size 3000';
  // With the signal handled, a write past the limit fails as one to a full disk does.
  const node = `"${process.execPath}" --import 'data:text/javascript,process.on("SIGXFSZ", () => {})'`;
  const limited = await shell(`ulimit -f 100; ${node} ${command} -o out.sam -- cat`, options);
  t.is(limited.status, 1);
  t.regex(limited.stderr, /^lociflow: .*: file too large\n$/);
  if (existsSync('/dev/full')) {
    const full = await shell(`${command} -o /dev/full -- cat`, options);
    t.deepEqual([full.status, full.stderr], [1, 'lociflow: /dev/full: no space left on device\n']);
  }
  t.deepEqual(leftovers(), []);
});

for (const [signal, status] of [
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['SIGKILL', null],
]) {
  test.serial(`${signal} ends the tools, and writes nothing under the final name`, async (t) => {
    const { path, leftovers, options } = setting(t);
    const script = '[ {chunk} = 0 ] && exec cat; sleep 600 & echo $$ $! >>pids; wait';
    const words = [BIN, 'pipe', 'in.sam', '-o', 'out.sam', '-j2', '--chunk-size=1000', '--shell', script];
    const child = spawn(process.execPath, words, { ...options, env: { ...process.env, ...options.env } });
    await until(() => pidsIn(path('pids')).length === 4);
    child.kill(signal);
    t.is((await once(child, 'exit'))[0], status);
    await until(() => !pidsIn(path('pids')).some(isRunning));
    t.false(existsSync(path('out.sam')));
    if (status !== null) t.deepEqual(leftovers(), []);
  });
}

test.serial('a closed stdout ends it silently', async (t) => {
  const { path, leftovers, options } = setting(t, BIG_SAM);
  const script =
    'if [ {chunk} = 0 ]; then until [ -s pids ]; do sleep .01; done; cat; else echo $$ >>pids; exec sleep 600; fi';
  const { status, stdout, stderr } = await shell(
    `"$LOCIFLOW" pipe in.sam -j2 --chunk-size contig --shell '${script}' | head -1`,
    options,
  );
  t.deepEqual([status, stdout, stderr], [141, '@HD\tVN:1.6\tSO:coordinate\n', '']);
  t.deepEqual([pidsIn(path('pids')).some(isRunning), leftovers()], [false, []]);
});

test.serial('the other workers go on while the first chunk is slow', async (t) => {
  const path = scratch(t);
  const script = 'if [ {chunk} = 0 ]; then until [ -e "$DIR/9" ]; do sleep .01; done; fi; cat; touch "$DIR"/{chunk}';
  const { records } = await pipe(stream(EVEN_SAM), { shell: script, env: { DIR: path() }, chunkSize: 300 });
  sameText(t, records, withoutHeader(EVEN_SAM));
});

test.serial('tools start before the input ends', async (t) => {
  const MARK = scratch(t)('started');
  const lines = EVEN_SAM.split(/(?<=\n)/);
  async function* slowly() {
    yield lines.slice(0, 20).join('');
    await until(() => existsSync(MARK));
    yield lines.slice(20).join('');
  }
  const { text } = await pipe(slowly(), { shell: 'touch "$MARK"; cat', env: { MARK }, chunkSize: 1000, flank: 100 });
  sameText(t, text, EVEN_SAM);
});
