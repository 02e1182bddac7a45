import test from 'ava';
import { holdsFor } from './hold.js';
import { checkMending, mending } from './mending-model.js';

const PLAIN = { targets: null, flank: 40, mend: 'records', keep: 'start', runEmpty: false, again: null };
const on = (...bounds) => bounds.flatMap((start, at) => (at % 2 === 0 ? [['a', start, bounds[at + 1]]] : []));
const gvcf = (samples, covers) => ({ name: 'gvcf', samples, covers });

const EXAMPLES = [
  // One record moves into a chunk, and another out of it.
  {
    tool: { name: 'shift', by: 350 },
    records: on(3130, 4030, 2900, 2930, 3730, 3760),
    chunkSize: 1000,
    flank: 200,
    runEmpty: true,
  },
  // A block covers empty chunks that were run.
  { tool: gvcf(2, true), records: on(2801, 2901, 301, 401), chunkSize: 500, runEmpty: true },
  // The records of a run that mends reach past its flank.
  { tool: gvcf(1, true), records: on(4700, 5030, 0, 30, 2801, 2802, 4100, 5000), chunkSize: 2000, mend: 'off' },
  // One sample's block spans the point where another's ends.
  {
    tool: gvcf(2, true),
    records: on(500, 600, 2899, 3099, 4350, 5250, 4400, 4401, 5200, 5201, 4530, 4860),
    chunkSize: 500,
  },
  // Blocks reach over two seams that agree, to one that does not.
  {
    tool: gvcf(2, false),
    records: on(4050, 4051, 3030, 3930, 3300, 4200, 4000, 4900, 9000, 9001, 9100, 9101, 4599, 4799),
    chunkSize: 500,
    flank: 100,
  },
  // A splice would give a moved record to the side that lacks it.
  { tool: { name: 'shift', by: 350 }, records: on(3599, 3799, 3770, 3870), chunkSize: 1000, flank: 200 },
  // A block over bases without reads covers all that is left of a chunk between two runs that mend.
  { tool: gvcf(1, true), records: on(1870, 2200, 800, 830, 4330, 4530, 4000, 4100, 5100, 5101), chunkSize: 1000 },
].map((example) => ({ ...PLAIN, ...example }));

test('a tool that needs more than the flank gives the serial result, or fails if the flank was given', async (t) => {
  const results = await holdsFor(t, mending, checkMending, { examples: EXAMPLES, runs: 24 });
  t.true(results.filter(({ compared }) => compared > 0).length > results.length / 2);
  const ways = results
    .slice(EXAMPLES.length)
    .flatMap(({ report }) => report.mending?.seams.map(({ how }) => how) ?? []);
  t.deepEqual([...new Set(ways)].sort(), ['joined', 'rerun', 'spliced']);
});
