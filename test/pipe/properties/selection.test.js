import test from 'ava';
import { holdsFor } from './hold.js';
import { checkSelection, selection } from './selection-model.js';

const EXAMPLES = [
  // The last chunk of a sample is fed a record that lies past its last target.
  {
    records: [['c2', 667, 717]],
    targets: [
      ['c2', 0, 49],
      ['c2', 401, 450],
      ['c2', 799, 929],
    ],
    format: 'bed',
    inputs: 'one',
    options: { chunkSize: 250, flank: 120, verify: true, runEmpty: true },
  },
];

test('a tool that passes or drops each record gives those on the targets, without a warning', async (t) => {
  const results = await holdsFor(t, selection, checkSelection, { examples: EXAMPLES, runs: 80 });
  const shareOf = (holds) => results.filter(holds).length / results.length;
  t.true(shareOf(({ compared }) => compared > 0) > 0.5);
  t.true(shareOf(({ report }) => report.seams.compared > 0) > 0.1);
});
