import { chmodSync, readFileSync } from 'node:fs';
import { delimiter } from 'node:path';
import { scratch } from './scratch.js';

// Each command notes its call, then fails with the next line of NAME.errors, if there is one that isn't empty.
const PRELUDE = `#!/bin/bash
here=\${0%/*}; self=\${0##*/}
next() { head -n 1 "$here/$1"; sed -i 1d "$here/$1"; }
echo "$self $*" >> "$here/calls"
error=$(next $self.errors)
fail() { echo "$self: error: $error" >&2; exit 1; }
[[ -z $error || $error == *send/recv* && $self == sbatch ]] || fail
`;

const SBATCH = `
for word; do case $word in --job-name=*) name=\${word#*=};; --array=*) last=\${word#*-*-*-}; last=\${last%\\%*};; esac; done
id=$(grep -c ^sbatch "$here/calls"); cat > "$here/script$id"
task() { SLURM_ARRAY_TASK_ID=$index sh "$here/script$id" > /dev/null 2>&1 < /dev/null; }
note() { echo "$name|$id|$index|$1|$2|node7|\${3:-None}|" >> "$here/queue"; }
for index in $(seq 0 $last); do
  read -r fate code <<< "$(next fates)"
  case $fate in
    '') task; code=$?; if ((code)); then note FAILED $((code * 256)); else note COMPLETED 0; fi;;
    late) note COMPLETED 0; echo "SLURM_ARRAY_TASK_ID=$index sh '$here/script$id'" >> "$here/put-off";;
    slow) note RUNNING 0; echo "SLURM_ARRAY_TASK_ID=$index sh '$here/script$id'" >> "$here/put-off";;
    held) note PENDING 0 JobHeldAdmin; echo "SLURM_ARRAY_TASK_ID=$index sh '$here/script$id'" >> "$here/put-off";;
    tool-out-of-memory) task; note OUT_OF_MEMORY 253;;
    unlisted) ;;
    *) note $fate \${code:-0};;
  esac
done
[[ -z $error ]] || fail
echo "$id;test"`;

// What was put off happens a while after squeue has first told of it.
const SQUEUE = `cat "$here/queue"
task=$(next put-off)
[[ -z $task ]] || (sleep 0.5; eval "$task") > /dev/null 2>&1 &`;

/**
 * Puts stand-ins for Slurm's commands on the PATH, for faults that a real cluster doesn't give on demand.
 * `fates` are those of the tasks, in the order of their submission; the rest run at once. Gives the calls so far.
 */
export function mockSlurm(t, { fates = [], errors = {}, config = 'MaxArraySize = 1001\nMinJobAge = 300 sec' } = {}) {
  const scripts = { sbatch: SBATCH, squeue: SQUEUE, scancel: ': > "$here/queue"', scontrol: 'cat "$here/config"' };
  const lines = (list = []) => list.map((line) => `${line}\n`).join('');
  const files = { fates: lines(fates), config, calls: '', queue: '', 'put-off': '' };
  for (const [name, script] of Object.entries(scripts)) {
    Object.assign(files, { [name]: `${PRELUDE}${script}\n`, [`${name}.errors`]: lines(errors[name]) });
  }
  const path = scratch(t, files);
  for (const name of Object.keys(scripts)) chmodSync(path(name), 0o755);
  const before = process.env.PATH;
  process.env.PATH = path() + delimiter + before;
  t.teardown(() => {
    process.env.PATH = before;
  });
  return (name) =>
    readFileSync(path('calls'), 'utf8')
      .split('\n')
      .filter((line) => line.startsWith(`${name} `));
}
