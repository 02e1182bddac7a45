import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { save, tryPipe } from '../../support/pipe.js';

// Tools that work on each record by itself: the result is the records that overlap a target, however they are cut.

const LENGTHS = { c2: 1000, empty: 300, c1: 650, tiny: 40 };
const NAMES = Object.keys(LENGTHS);

// Cores are multiples of 50 long, so much starts, ends or sits on a cut.
const nearCut = fc
  .tuple(fc.nat(20), fc.constantFrom(0, 0, -1, 1, 3, 17))
  .map(([cut, by]) => Math.max(0, 50 * cut + by));
const listOf = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: 'max' });
const place = (contigs, sizes) =>
  fc
    .tuple(fc.constantFrom(...contigs), nearCut, fc.constantFrom(...sizes))
    .map(([contig, start, size]) => [contig, start % LENGTHS[contig], size])
    .map(([contig, start, size]) => [contig, start, Math.min(start + size, LENGTHS[contig])]);

export const selection = fc.record({
  records: listOf(place(['c2', 'c2', 'c2', 'c1', 'tiny'], [1, 0, 0, 10, 49, 50, 51, 420]), 1, 30),
  targets: fc.option(listOf(place(['c2', 'c2', 'c2', 'c1', 'tiny', 'empty'], [50, 1, 47, 49, 130, 1000]), 1, 7), {
    freq: 4,
  }),
  format: fc.constantFrom('bed', 'bed', 'bed.gz', 'sam', 'bam', 'bam', 'vcf', 'vcf.gz', 'bcf'),
  index: fc.boolean(),
  inputs: fc.constantFrom('one', 'one', 'merged', 'apart'),
  filters: fc.boolean(),
  options: fc
    .tuple(
      fc.constantFrom(
        {},
        { chunkSize: 'contig' },
        { chunks: 4 },
        ...[100, 150, 250, 400].map((chunkSize) => ({ chunkSize })),
      ),
      fc.constantFrom({}, ...[0, 1, 20, 120].flatMap((flank) => [{ flank }, { flank, mend: 'fields' }])),
      fc.constantFrom({}, {}, { verify: true }, { verify: 'all' }),
      fc.record({ keep: fc.constantFrom('start', 'start', 'all', 'clip'), runEmpty: fc.boolean() }),
    )
    .map((parts) => Object.assign({}, ...parts)),
});

const listContigs = (spell) => NAMES.map((name) => spell(name, LENGTHS[name])).join('');
const BED = {
  feed: 'bed',
  header: '',
  spell: ({ contig, start, end, name }) => [contig, start, end, name].join('\t'),
};
const SAM = {
  feed: 'sam',
  header: `@HD\tVN:1.6\tSO:coordinate\n${listContigs((name, length) => `@SQ\tSN:${name}\tLN:${length}\n`)}@RG\tID:g\tSM:s\n`,
  spell: ({ contig, start, end, name }) =>
    `${name}\t0\t${contig}\t${start + 1}\t0\t${end - start}M\t*\t0\t0\t*\t*\tRG:Z:g`,
};
const VCF = {
  feed: 'vcf',
  header: `##fileformat=VCFv4.2\n${listContigs((name, length) => `##contig=<ID=${name},length=${length}>\n`)}#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n`,
  spell: ({ contig, start, end, name }) => `${contig}\t${start + 1}\t${name}\t${'A'.repeat(end - start)}\tC\t.\t.\t.`,
};
const FORMATS = { bed: BED, 'bed.gz': BED, sam: SAM, bam: SAM, vcf: VCF, 'vcf.gz': VCF, bcf: VCF };

const byPlace = (one, other) => NAMES.indexOf(one.contig) - NAMES.indexOf(other.contig) || one.start - other.start;

/** A zero-length interval overlaps a target at either of its ends too. */
function overlaps({ contig, start, end }, target) {
  if (contig !== target.contig) return false;
  return start === end ? start >= target.start && start <= target.end : start < target.end && end > target.start;
}

/** Targets that touch or overlap are one. */
export function joinTargets(targets) {
  const joined = [];
  for (const target of targets.toSorted(
    (one, other) => one.contig.localeCompare(other.contig) || one.start - other.start,
  )) {
    const last = joined.at(-1);
    if (last?.contig === target.contig && target.start <= last.end) last.end = Math.max(last.end, target.end);
    else joined.push({ ...target });
  }
  return joined;
}

function select(records, targets, keep) {
  if (targets === undefined) return records;
  return records.flatMap((record) => {
    const hit = joinTargets(targets).filter((target) => overlaps(record, target));
    if (keep !== 'clip') return hit.length > 0 ? [record] : [];
    return hit.map(({ start, end }) => ({
      ...record,
      start: Math.max(start, record.start),
      end: Math.min(end, record.end),
    }));
  });
}

function chooseTool({ inputs, filters }, { feed }) {
  const filter = filters ? "awk '!/drop/'" : 'cat';
  if (inputs !== 'apart') return filters ? { shell: filter, feed, expect: feed } : { command: ['cat'] };
  return { shell: `{ gzip -dcf {input0}; gzip -dcf {input1} | awk '!/^[@#]/'; } | ${filter}`, feed, expect: feed };
}

/** Throws if the result is not the model's. Gives the number of records compared, and the report. */
export async function checkSelection(given, path) {
  const { format, inputs, filters } = given;
  const spelling = FORMATS[format];
  const isBed = spelling === BED;
  const keep = given.options.keep === 'clip' && !isBed ? 'start' : given.options.keep;
  const records = given.records
    .map(([contig, start, end], at) => ({
      contig,
      start,
      end: isBed ? end : Math.max(end, start + 1),
      name: `${at % 3 === 2 ? 'drop' : 'r'}${at}`,
      input: inputs === 'one' ? 0 : at % 2,
    }))
    .sort(byPlace);
  const files = (inputs === 'one' ? [0] : [0, 1]).map((input) => records.filter((record) => record.input === input));
  if (isBed) {
    // BED has no header to give the order of its contigs, or to show that a target's contig is rightly named.
    const [all, ...own] = [records, ...files].map((list) => new Set(list.map(({ contig }) => contig)));
    if (own.some(({ size }) => size < all.size)) return checkSelection({ ...given, inputs: 'one' }, path);
    if (given.targets && !own.every((contigs) => given.targets.some(([contig]) => contigs.has(contig))))
      return checkSelection({ ...given, targets: null }, path);
  }
  const paths = [];
  for (const [input, own] of files.entries()) {
    const text = spelling.header + own.map((record) => `${spelling.spell(record)}\n`).join('');
    const file = path(`in${input}.${format}`);
    if (format === spelling.feed) writeFileSync(file, text);
    else await save(text, file, { index: given.index });
    paths.push(file);
  }
  const regions = given.targets?.map(([contig, start, end]) => ({ contig, start, end }));
  const options = {
    ...chooseTool(given, spelling),
    ...given.options,
    keep,
    read: { regions },
    write: { format: spelling.feed },
  };
  // One input after the other is an order that does depend on the cuts.
  if (inputs === 'apart' && keep === 'all') options.verify = false;
  const { error, warnings, report, text } = await tryPipe(paths, options);
  if (error !== undefined) throw error;
  // Targets on a contig that an input lacks are worth a warning, whatever the cuts.
  assert.deepEqual(
    warnings.filter((warning) => !/no contig|no such contig/.test(warning)),
    [],
  );
  const passed = records.filter(({ name }) => !filters || !name.startsWith('drop'));
  const expected = select(passed, regions, keep).sort(byPlace).map(spelling.spell);
  const lines = text.split('\n').filter((line) => /^[^@#]/.test(line));
  if (inputs === 'one' && keep !== 'clip') assert.deepEqual(lines, expected);
  else {
    assert.deepEqual(lines.toSorted(), expected.toSorted());
    const placeOf = (line) =>
      line
        .split('\t')
        .slice(...(spelling === SAM ? [2, 4] : [0, 2]))
        .join();
    // Of several BED files, only the records on the targets give the order of the contigs.
    const hasOrder = isBed
      ? inputs === 'one' || (inputs === 'merged' && !regions)
      : inputs !== 'apart' || keep !== 'all';
    if (hasOrder) assert.deepEqual(lines.map(placeOf), expected.map(placeOf));
  }
  return { compared: expected.length, report };
}
