const split = (records) =>
  records
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'));
const join = (rows) => rows.map((row) => `${row.join('\t')}\n`).join('');

/** Ways to bring records into a form in which a gathered result and a serial one must be equal. */
export const FORMS = {
  bytes: (records) => records,

  /** For a tool whose own output is not sorted. */
  set: (records) => join(split(records).sort()),

  /** Without the two fields of freebayes that depend on where it began. */
  calls: (records) => join(split(records).map((row) => row.with(5, '.').with(7, row[7].replace(/ODDS=[^;]*/, '')))),

  /** A line for each base of a reference block, and for each other record. A base that is covered twice shows. */
  genotypes: (records) =>
    join(
      split(records).flatMap(([contig, position, , reference, alternate, , , info, format, sample]) => {
        const genotype = format.startsWith('GT') ? sample.split(':')[0] : '.';
        if (!['.', '<*>'].includes(alternate)) return [[contig, position, reference, alternate, genotype]];
        const end = Number(/(?:^|;)END=(\d+)/.exec(info)?.[1] ?? position);
        return Array.from({ length: end - position + 1 }, (_, at) => [contig, Number(position) + at, genotype]);
      }),
    ),
};
