import { ContigError, quote } from '../errors.js';
import { Alignment, type AlignmentHeader } from './alignment.js';
import { CONTIG_AT, MATE_CONTIG_AT } from './layout.js';

/** Whether each contig has the same number under both headers, so that records' bytes hold under `to`. */
export function keepsNumbers(from: AlignmentHeader, to: AlignmentHeader): boolean {
  const { contigs } = to.dictionary;
  return from === to || from.dictionary.contigs.every(({ name }, number) => contigs[number]?.name === name);
}

/** Moves records to a header whose dictionary has their contigs, perhaps in another order or under an alias. */
export function createRenumbering(
  from: AlignmentHeader,
  to: AlignmentHeader,
  numberOf: (name: string) => number | undefined = (name) => to.dictionary.numberOf(name),
): (record: Alignment) => Alignment {
  const { contigs } = from.dictionary;
  const numbers = contigs.map(({ name }) => numberOf(name));
  const keepsNames = numbers.every((number, old) => to.dictionary.get(number ?? -1)?.name === contigs[old].name);
  const renumber = (old: number): number => {
    const number = old < 0 ? -1 : numbers[old];
    if (number === undefined) throw new ContigError(`contig ${quote(contigs[old].name)} is not in the header`);
    return number;
  };
  return (record) => {
    const contig = renumber(record.rawContig);
    const mateContig = renumber(record.rawMateContig);
    let moved = new Alignment(to, record.bytes, record.offset, record.limit);
    if (contig !== record.rawContig || mateContig !== record.rawMateContig) {
      moved = moved.detach();
      moved.bytes.writeInt32LE(contig, CONTIG_AT);
      moved.bytes.writeInt32LE(mateContig, MATE_CONTIG_AT);
    }
    if (keepsNames) moved.samLine = record.samLine;
    return moved;
  };
}
