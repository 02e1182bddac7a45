import { existsSync, writeFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import test from 'ava';
import { renderReport } from 'lociflow';
import { availableCores } from '../../../dist/io/threads/thread-count.js';
import { fitJobs } from '../../../dist/pipe/executors/local/fit-jobs.js';
import { describeMemoryKill } from '../../../dist/pipe/process/describe-ending.js';
import { findMemoryLimit, watchMemoryKills } from '../../../dist/pipe/process/memory-limits.js';
import { mockSlurm } from '../../support/mock-slurm.js';
import { EVEN_SAM, pipe, stream, tryPipe } from '../../support/pipe.js';
import { lociflow } from '../../support/run.js';
import { scratch } from '../../support/scratch.js';

const M = 2 ** 20;
const onLinux = existsSync(`/proc/self/task/${process.pid}/children`) ? test.serial : test.skip;
const KILLS = (count) => `oom_kill_disable 0\noom 9\noom_kill ${count}\n`;

/** Each has a limit of 1024M, the quota of one core, and its count of kills in `kills`. */
const CGROUPS = {
  'version 2, limited from above': {
    'proc/self/cgroup': '0::/job/step\n',
    'proc/self/mountinfo': '30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n',
    'sys/fs/cgroup/job/memory.max': `${1024 * M}\n`,
    'sys/fs/cgroup/job/cpu.max': '50000 100000\n',
    'sys/fs/cgroup/job/step/memory.max': 'max\n',
    'sys/fs/cgroup/job/step/cpu.max': 'max 100000\n',
    kills: 'sys/fs/cgroup/job/step/memory.events',
  },
  'version 1, beside an empty version 2': {
    'proc/self/cgroup': '4:memory:/a:b\n2:cpu,cpuacct:/c\n0::/\n',
    'proc/self/mountinfo': [
      '37 36 0:33 / /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct',
      '40 36 0:36 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory',
      '46 36 0:42 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw',
    ].join('\n'),
    'sys/fs/cgroup/memory/memory.limit_in_bytes': '9223372036854771712\n',
    'sys/fs/cgroup/memory/a:b/memory.limit_in_bytes': `${1024 * M}\n`,
    'sys/fs/cgroup/cpu,cpuacct/c/cpu.cfs_quota_us': '100000\n',
    'sys/fs/cgroup/cpu,cpuacct/c/cpu.cfs_period_us': '100000\n',
    kills: 'sys/fs/cgroup/memory/a:b/memory.oom_control',
  },
  "a container's own, at the mount point": {
    'proc/self/cgroup': '0::/pods/7\n',
    'proc/self/mountinfo': '30 24 0:26 /pods/7 /sys/fs/cgroup ro - cgroup2 cgroup rw\n',
    'sys/fs/cgroup/memory.max': `${1024 * M}\n`,
    'sys/fs/cgroup/cpu.max': '100000 100000\n',
    kills: 'sys/fs/cgroup/memory.events',
  },
};

for (const [title, { kills, ...files }] of Object.entries(CGROUPS)) {
  test(`limits and kills are read from a cgroup: ${title}`, (t) => {
    const path = scratch(t, { ...files, [kills]: KILLS(2), 'proc/vmstat': KILLS(5) });
    t.deepEqual([findMemoryLimit(path()), availableCores(path())], [{ bytes: 1024 * M, scope: 'cgroup' }, 1]);
    const [inside, outside] = [watchMemoryKills(false, path()), watchMemoryKills(true, path())];
    writeFileSync(path('proc/vmstat'), KILLS(6));
    t.deepEqual([inside(), outside()], [undefined, 'machine']);
    writeFileSync(path(kills), KILLS(3));
    t.is(inside(), 'cgroup');
  });
}

test("without a cgroup the limit is the machine's, and no kill is claimed", (t) => {
  const root = scratch(t)();
  t.deepEqual(
    [findMemoryLimit(root), watchMemoryKills(false, root)()],
    [{ bytes: totalmem(), scope: 'machine' }, undefined],
  );
});

test('-j shrinks to fit, and says so', (t) => {
  const root = scratch(t, Object.values(CGROUPS)[0])();
  const fit = (jobs, size) => {
    const warnings = [];
    return [fitJobs({ jobs, memory: size * M, warn: (text) => warnings.push(text) }, root), ...warnings];
  };
  t.deepEqual(fit(3, 256), [3]);
  t.deepEqual(fit(8, 256), [3, "-j 8 is lowered to 3, to fit --memory 256M in the 1G of this process's cgroup"]);
  t.deepEqual(fit(undefined, 600), [1]);
  t.regex(fit(2, 2048).join(), /^1,--memory 2G is more than the 1G/);
});

test.serial('a run that is lowered to one worker has the same result', async (t) => {
  const options = { command: ['cat'], chunkSize: 1000, jobs: 3 };
  const { text, report, warnings } = await pipe(stream(EVEN_SAM), { ...options, memory: findMemoryLimit().bytes });
  t.is(text, (await pipe(stream(EVEN_SAM), options)).text);
  t.is(new Set(report.chunks.map(({ tries }) => tries[0].worker)).size, 1);
  t.regex(warnings[0], /^-j 3 is lowered to 1/);
});

test.serial('a size without a unit is refused', async (t) => {
  t.regex(
    (await lociflow(['pipe', '--memory=4000', '--', 'cat'], { input: EVEN_SAM })).stderr,
    /1M at least, not 4000 bytes/,
  );
});

test.serial('a kill is put down to memory only with evidence', async (t) => {
  const killed = { type: 'killed', signal: 'SIGKILL' };
  for (const ending of [killed, { type: 'exited', exitCode: 137 }]) {
    t.regex(describeMemoryKill(ending, 'cgroup'), /killed it for lack of memory.*--memory/);
  }
  t.regex(describeMemoryKill(killed, 'machine'), /a process in this machine/);
  t.regex(describeMemoryKill({ type: 'exited', exitCode: 1 }, 'cgroup'), /a process in this cgroup/);
  t.is(describeMemoryKill({ type: 'exited', exitCode: 1 }, 'machine'), '');
  const { error } = await tryPipe(stream(EVEN_SAM), { shell: 'kill -9 $$' });
  t.is(error.reason, 'the tool was killed by SIGKILL');
});

onLinux("the report has each chunk's memory and CPU time, with the children's", async (t) => {
  const hog = `const kept = Buffer.alloc(150 * 2 ** 20, 1);
    while (process.cpuUsage().user < 3e5) for (let n = 0; n < 1e6; n++);
    setTimeout(() => kept, 2500)`;
  const shell = 'if [ {chunk} = 1 ]; then "$NODE" -e "$HOG" & "$NODE" -e "$HOG"; wait; fi; cat';
  const env = { NODE: process.execPath, HOG: hog };
  const { report } = await pipe(stream(EVEN_SAM), { shell, env, chunkSize: 1000, memory: 100 * M });
  const [light, heavy] = report.chunks;
  t.true(heavy.peakMemory > 300 * M && heavy.peakMemory < 600 * M, `${heavy.peakMemory}`);
  t.true(heavy.cpuTime >= 550 && light.cpuTime < 200, `${heavy.cpuTime} and ${light.cpuTime}`);
  t.true((light.peakMemory ?? 0) < 50 * M);
  t.is(report.memory.peak, heavy.peakMemory);
  t.true(report.memory.suggested > heavy.peakMemory && report.memory.suggested < 2 * heavy.peakMemory);
  t.regex(renderReport(report), new RegExp(`more than the 100M given.*--memory ${report.memory.suggested / M}M`));
});

for (const [sbatch, asked] of [
  [[], ['--mem=4352M']],
  [['--mem-per-cpu=1G'], ['--mem-per-cpu=1G']],
]) {
  test.serial(`Slurm is asked for ${asked}`, async (t) => {
    const calls = mockSlurm(t);
    const path = scratch(t, { 'in.sam': EVEN_SAM });
    const cluster = { executor: 'slurm', sbatch, workDir: path('work'), timing: { folderPoll: 10, leastPause: 30 } };
    await pipe(path('in.sam'), { command: ['cat'], memory: 4096 * M, ...cluster });
    t.deepEqual(calls('sbatch')[0].match(/--mem\S+/g), asked);
  });
}
