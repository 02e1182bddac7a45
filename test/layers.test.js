import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import test from 'ava';
import { ROOT } from './support/run.js';
import {
  findCircles,
  findLayerBreaks,
  findPipeOrderBreaks,
  findSecondAdapters,
  findStrayBranches,
} from './support/source-rules.js';

const sources = new Map(
  readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((file) => /\.c?ts$/.test(file))
    .map((file) => [file.replaceAll(sep, '/'), readFileSync(join(ROOT, 'src', file), 'utf8')]),
);

/** Holds src to a rule, and shows on made-up files what the rule finds. */
function hold(title, findBreaks, files, expected) {
  test(title, (t) => {
    t.true(sources.size > 100);
    t.deepEqual(findBreaks(sources), []);
  });
  test(`the check can fail: ${title}`, (t) => {
    t.deepEqual(findBreaks(new Map(Object.entries(files))), expected);
  });
}

hold(
  'each layer imports only from those above it, and the model does no I/O',
  findLayerBreaks,
  {
    'model/x.ts': `import { a } from '../cli/a.js'; import type { B } from '../io/b.js';
      await import('../pipe/c.js'); import { d } from './d.js'; import fs from 'node:fs';`,
    'io/b.ts': "import { x } from '../model/x.js'; import fs from 'node:fs';",
    'other/e.ts': '',
  },
  [
    'other/e.ts is in no layer',
    'model/x.ts imports cli/a.ts',
    'model/x.ts imports io/b.ts',
    'model/x.ts imports pipe/c.ts',
    'model/x.ts imports node:fs',
  ],
);

hold(
  'no imports form a circle',
  findCircles,
  {
    'a.ts': "import type { B } from './b.js'; import './shared.js';",
    'b.ts': "await import('./c.cjs'); import './shared.js';",
    'c.cts': "require('./a.js');",
    'shared.ts': "// Not taken from './a.js'",
    'list.ts': `await import(\`./commands/\${name}.js\`);`,
    'commands/one.ts': "export { all } from '../list.js';",
  },
  ['a.ts > b.ts > c.cts > a.ts', 'list.ts > commands/one.ts > list.ts'],
);

hold(
  'each folder of pipe imports only from the rows below it, and process/ nothing genomic',
  findPipeOrderBreaks,
  {
    'pipe/entry.ts': "import './other.js'; import './driver/a.js'; import './spec/a.js';",
    'pipe/driver/a.ts': "import '../entry.js'; import '../executors/slurm/a.js';",
    'pipe/executors/slurm/a.ts': "import '../b.js'; import '../../report/a.js';",
    'pipe/plan/a.ts': "import type { A } from '../workdir/a.js'; import '../store/a.js'; import '../../streams/a.js';",
    'pipe/process/a.ts':
      "import '../spec/a.js'; import '../../formatters/a.js'; import '../../streams/a.js'; import '../../io/a.js';",
    'pipe/other/a.ts': '',
  },
  [
    'pipe/other/a.ts is in no row',
    'pipe/driver/a.ts imports pipe/entry.ts',
    'pipe/executors/slurm/a.ts imports pipe/report/a.ts',
    'pipe/plan/a.ts imports pipe/workdir/a.ts',
    'pipe/process/a.ts imports pipe/spec/a.ts',
    'pipe/process/a.ts imports formatters/a.ts',
    'pipe/process/a.ts imports streams/a.ts',
  ],
);

hold(
  "only io asks for a URL, only the executors for Slurm, and nothing for a reader's class",
  findStrayBranches,
  {
    'io/a.ts': 'isUrl(location)',
    'streams/a.ts': 'isUrl(location) || source instanceof RecordReader',
    'pipe/executors/a.ts': "name === 'slurm'",
    'pipe/driver/a.ts': "name === 'slurm'",
    'cli/a.ts': "name === 'slurm'",
  },
  ['streams/a.ts has isUrl', 'streams/a.ts has instanceof RecordReader', "pipe/driver/a.ts has 'slurm'"],
);

hold(
  'one file alone reaches into each pinned package',
  findSecondAdapters,
  {
    'a.ts': "import 'hyparquet/src/a.js'; import 'hyparquet/src/b.js'; import '@gmod/cram';",
    'b.ts': "import type { B } from 'hyparquet/src/b.js'; import 'hyparquet-writer/src/a.js';",
    'c.ts': "import 'hyparquet'; import 'hyparquet-writer'; await import('@gmod/cram');",
  },
  ['hyparquet is reached into by a.ts, b.ts', '@gmod/cram is reached into by a.ts, c.ts'],
);
