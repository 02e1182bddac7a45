import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { gatherChunks, planChunks, runChunk, SeamError } from 'lociflow';
import { tryPipe } from '../../support/pipe.js';
import { TOOLS } from './awk-tools.js';
import { joinTargets } from './selection-model.js';

// Tools that need more than the flank: the result is that of one run over all the input.

const listOf = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: 'max' });
const position = fc
  .tuple(fc.nat(60), fc.constantFrom(0, 0, -1, 1, 30, 50, 70))
  .map(([hundreds, by]) => Math.max(0, 100 * hundreds + by));
const range = (...sizes) => fc.tuple(position, fc.constantFrom(...sizes)).map(([start, size]) => [start, start + size]);
const place = (...sizes) =>
  fc.tuple(fc.constantFrom('a', 'a', 'a', 'a', 'b'), range(...sizes)).map((parts) => parts.flat());
const toolOf = (name, values) => fc.record({ name: fc.constant(name), ...values }, { noNullPrototype: true });

export const mending = fc.record({
  tool: fc.oneof(
    toolOf('merge', { distance: fc.constantFrom(0, 0, 20, 40), counts: fc.boolean() }),
    toolOf('genes', { genes: listOf(range(30, 150, 400, 1300, 4000), 1, 4), counts: fc.boolean() }),
    toolOf('shift', { by: fc.constantFrom(10, -10, 70, -70, 350, -350, 1500, -1500) }),
    toolOf('gvcf', { samples: fc.constantFrom(1, 2), covers: fc.boolean() }),
  ),
  records: listOf(place(1, 30, 100, 100, 200, 330, 900), 1, 40),
  targets: fc.oneof(
    { weight: 3, arbitrary: fc.constant(null) },
    { weight: 1, arbitrary: listOf(place(100, 497, 1000, 2500), 1, 5) },
  ),
  chunkSize: fc.constantFrom(2000, 1000, 500),
  flank: fc.constantFrom(100, 40, 200, 700),
  mend: fc.constantFrom('fields', 'fields', 'records', 'off'),
  keep: fc.constantFrom('start', 'start', 'clip'),
  runEmpty: fc.boolean(),
  again: fc.constantFrom(null, null, null, 'jobs', 'steps', 'resume', 'verify', 'halves'),
});

const toRows = (text) =>
  text
    .split('\n')
    .filter((line) => /^[^#]/.test(line))
    .map((line) => line.split('\t'));
const toText = (rows) => rows.map((row) => `${row.join('\t')}\n`).join('');
const findHits = ([contig, start, end], targets, flank = 0) =>
  targets.filter((target) => target.contig === contig && start < target.end + flank && end > target.start - flank);

/** For each sample, the ranges of one genotype. A base that is covered twice shows as two ranges that overlap. */
function listGenotypes(rows, targets) {
  const ranges = [[], []];
  for (const [contig, position, , , , , , info, , ...samples] of rows) {
    for (const [sample, [genotype, length]] of samples.map((values) => values.split(':')).entries()) {
      if (genotype === '.') continue;
      const whole = {
        contig,
        start: position - 1,
        end: info === '.' ? position - 1 + Number(length ?? 1) : Number(info.slice(4)),
      };
      for (const hit of targets ? findHits([contig, whole.start, whole.end], targets) : [whole]) {
        const [start, end] = [Math.max(hit.start, whole.start), Math.min(hit.end, whole.end)];
        const last = ranges[sample].at(-1);
        if (last?.[0] === contig && last[2] === start && last[3] === genotype) last[2] = end;
        else ranges[sample].push([contig, start, end, genotype]);
      }
    }
  }
  return ranges.flatMap((list, sample) => list.map((range) => `${sample} ${range.join(' ')}`));
}

function runSerially(command, records, { flank, keep }, targets) {
  const input = toText(records.filter((record) => !targets || findHits(record, targets, flank).length > 0));
  const rows = toRows(execFileSync(command[0], command.slice(1), { input, encoding: 'latin1' }));
  if (!targets || rows[0]?.length > 5) return rows;
  if (keep !== 'clip') return rows.filter((row) => findHits(row, targets).length > 0);
  return rows.flatMap((row) =>
    findHits(row, targets).map(({ start, end }) => [
      row[0],
      Math.max(start, row[1]),
      Math.min(end, row[2]),
      ...row.slice(3),
    ]),
  );
}

/** The intervals that reach past the flanks of the targets, and lie in no one record that the tool could make them from. */
function listOverhangs(rows, records, targets, flank) {
  const fed = joinTargets(
    targets.map(({ contig, start, end }) => ({ contig, start: Math.max(0, start - flank), end: end + flank })),
  );
  const covers = [...fed.map(({ contig, start, end }) => [contig, start, end]), ...records];
  return rows.filter(
    (row) => !covers.some(([contig, start, end]) => contig === row[0] && start <= row[1] && row[2] <= end),
  );
}

const CUT_SHORT = /^the record at \S+ reaches past the flank of its target[^\n]*$/;

/** Records for which the model holds under targets. */
function fitToTargets({ tool, records, chunkSize }, targets) {
  // A merged interval is only as long as the targets show it, and a record off them may join two that no chunk has both of.
  if (tool.name === 'merge') {
    const onTargets = records.filter((record) => findHits(record, targets).length > 0);
    return [...onTargets, ...targets.map(({ contig, start }) => [contig, start, start + 1])];
  }
  if (tool.name !== 'genes' && !tool.covers) return records;
  // No chunk owns the output on a target's core that has no records, and these tools have some there.
  const fill = ({ contig, start, end }) =>
    Array.from({ length: Math.ceil((end - start) / chunkSize) }, (_, at) => start + at * chunkSize)
      .concat(end - 1)
      .map((position) => [contig, position, position + 1]);
  return [...records, ...targets.flatMap(fill)];
}

/** Other ways to the same bytes. */
const AGAIN = {
  jobs: async (input, options) => (await pipeOrThrow(input, { ...options, jobs: 4 })).text,
  verify: async (input, options) => (await pipeOrThrow(input, { ...options, verify: 'all' })).text,
  async steps(input, options, path) {
    const workDir = path('work');
    const count = await planChunks(input, { ...options, workDir, onWarning: () => {} });
    for (let number = count - 1; number >= 0; number--) await runChunk(workDir, number);
    const output = path(`out.${options.expect}`);
    await gatherChunks(workDir, output, { repair: true, onWarning: () => {} });
    return readFileSync(output, 'latin1');
  },
  async resume(input, options, path) {
    await pipeOrThrow(input, { ...options, workDir: path('work') });
    rmSync(path('work/done/1'), { recursive: true, force: true });
    return (await pipeOrThrow(input, { ...options, workDir: path('work'), resume: true })).text;
  },
};

async function pipeOrThrow(input, options) {
  const outcome = await tryPipe(input, options);
  if (outcome.error !== undefined) throw outcome.error;
  return outcome;
}

/** The second chunk's first run never ends, so that it is halved. */
function withHalves({ command, ...options }, path) {
  const script = 'if [ "$LOCIFLOW_CHUNK" = 1 ] && mkdir "$0" 2>/dev/null; then exec sleep 60; fi; exec "$@"';
  return {
    ...options,
    command: ['sh', '-c', script, path('stalled'), ...command],
    timeout: 1000,
    onTimeout: 'split',
    minChunkSize: 1,
  };
}

/** Throws if the result is not the serial one. Gives the number of records compared, and the report. */
export async function checkMending(given, path) {
  const { tool, chunkSize, flank, runEmpty, again } = given;
  const known = given.targets?.filter(([contig]) => given.records.some((record) => record[0] === contig));
  const regions = known?.length > 0 ? known.map(([contig, start, end]) => ({ contig, start, end })) : undefined;
  const targets = regions && joinTargets(regions);
  const records = (targets ? fitToTargets(given, targets) : given.records)
    .map((record, at) => [...record, at + 1])
    .sort((one, other) => one[0].localeCompare(other[0]) || one[1] - other[1]);
  const input = path('in.bed');
  writeFileSync(input, toText(records));
  const isGvcf = tool.name === 'gvcf';
  // Only intervals without a count are the same once they are cut and fused.
  const keep = tool.name === 'merge' && !tool.counts ? given.keep : 'start';
  // A count is a field, and a difference in fields is no more than a warning unless it is mended.
  const mend = tool.counts && given.mend === 'records' ? 'fields' : given.mend;
  // Under targets no chunk is given a record that only a longer move would bring onto one.
  const command = TOOLS[tool.name](targets && Math.abs(tool.by) > flank ? { by: Math.sign(tool.by) * flank } : tool);
  const options = { command, chunkSize, flank, mend, keep, expect: isGvcf ? 'vcf' : 'bed', read: { regions } };
  // A tool that lists genes only where it has records says nothing for an empty chunk.
  if (tool.name !== 'genes') options.runEmpty = runEmpty;
  if (mend === 'off') options.seams = 'fail';
  const serial = runSerially(command, records, options, targets);
  const isRefused =
    !!targets && !isGvcf && keep === 'start' && listOverhangs(serial, records, targets, flank).length > 0;
  if (isRefused) {
    const { error, report } = await tryPipe(input, { ...options, jobs: 1 });
    assert.ok(error instanceof SeamError, error ?? 'an interval past the flanks was let pass');
    if (mend === 'off') return { compared: 0, report };
    assert.match(error.message, CUT_SHORT);
    // Let pass, the result is still that of one run over what the targets select.
    options.seams = 'warn';
  }
  const { error, warnings, text, report } = await tryPipe(
    input,
    again === 'halves' ? withHalves({ ...options, jobs: 1 }, path) : { ...options, jobs: 1 },
  );
  if (mend === 'off' && !isGvcf && error instanceof SeamError) return { compared: 0, report };
  if (error !== undefined) throw error;
  const describe = (rows) => (isGvcf ? listGenotypes(rows, targets) : rows.map((row) => row.join(' ')));
  const expected = describe(serial);
  assert.deepEqual(describe(toRows(text)), expected);
  assert.deepEqual(
    warnings.map((warning) => (CUT_SHORT.test(warning) ? 'cut short' : warning)),
    isRefused ? ['cut short'] : [],
  );
  // Verifying takes one sample's LEN block that is split in two for a difference.
  const canRunAgain = again in AGAIN && mend !== 'off' && !(again === 'verify' && tool.samples > 1);
  if (canRunAgain) assert.equal(await AGAIN[again](input, options, path), text);
  return { compared: expected.length, report };
}
