import { write } from 'lociflow';
import { readText, toBytes } from './memory.js';

/** The records of a source as lines of their text form, without a header. */
export async function linesOf(source) {
  return (await toBytes(source, { header: false })).toString('latin1').split('\n').slice(0, -1);
}

/** Writes text in the format of a path's extension, with an index, and gives the path. */
export async function writeIndexed(path, text, format) {
  await write(path, { index: true })(readText(text, { format }));
  return path;
}

/** Sorted intervals of all sizes, many of them on the borders of an index's bins. */
export function randomIntervals(
  random,
  { count = 3000, contigs = ['chr1', 'chr2', 'chr10'], length = 3e6, least = 1 } = {},
) {
  const place = () =>
    random.chance(0.2) ? 16384 * random.integer(1, 20) + random.integer(-1, 1) : random.integer(0, length - 1);
  const intervals = Array.from({ length: count }, (_, number) => {
    const start = place();
    const size = random.chance(0.9) ? random.pick([least, 1, 2, 150]) : random.integer(1, random.pick([2e4, 2e5, 2e6]));
    return {
      contig: random.pick(contigs),
      start,
      end: Math.min(length, start + size),
      name: `n${number}${random.bases(40)}`,
    };
  });
  return intervals.sort(
    (one, other) => contigs.indexOf(one.contig) - contigs.indexOf(other.contig) || one.start - other.start,
  );
}

const lengthsOf = (intervals, length) =>
  [...new Set(intervals.map(({ contig }) => contig))].map((name) => [name, length]);
const toLines = (rows) => rows.map((row) => `${[row].flat().join('\t')}\n`).join('');

/** The text of intervals, by format. Each record's line holds its name. */
export const AS_TEXT = {
  bed: (intervals) => toLines(intervals.map(({ contig, start, end, name }) => [contig, start, end, name])),
  gff3: (intervals) =>
    toLines([
      '##gff-version 3',
      ...intervals.map(({ contig, start, end, name }) => [
        contig,
        'x',
        'gene',
        start + 1,
        end,
        '.',
        '+',
        '.',
        `ID=${name}`,
      ]),
    ]),
  sam: (intervals, length = 3e6) =>
    toLines([
      ...lengthsOf(intervals, length).map(([name]) => ['@SQ', `SN:${name}`, `LN:${length}`]),
      ...intervals.map(({ contig, start, end, name }) => [
        name,
        0,
        contig,
        start + 1,
        60,
        `${end - start}M`,
        '*',
        0,
        0,
        '*',
        '*',
      ]),
    ]),
  vcf: (intervals, length = 3e6) =>
    toLines([
      '##fileformat=VCFv4.2',
      ...lengthsOf(intervals, length).map(([name]) => `##contig=<ID=${name},length=${length}>`),
      '##INFO=<ID=END,Number=1,Type=Integer,Description="End">',
      ['#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO'],
      ...intervals.map(({ contig, start, end, name }) => [
        contig,
        start + 1,
        name,
        'A',
        '<DEL>',
        '.',
        '.',
        `END=${end}`,
      ]),
    ]),
};

/** The names that `randomIntervals` gave, from lines or a text in any format. */
export function namesIn(text) {
  return (
    [text]
      .flat()
      .join('\n')
      .match(/n\d+[ACGT]{40}/g) ?? []
  );
}
