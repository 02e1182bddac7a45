import { DataError, quote } from '../../../model/errors.js';
import { Column } from '../../../model/variant/columns.js';
import { FIXED_COLUMNS } from '../../../model/variant/declarations.js';
import { splitList } from '../../../model/variant/values.js';
import type { Variant, VariantHeader } from '../../../model/variant/variant.js';
import type { DecodeContext } from '../../format.js';
import { checkInfo, checkSamples } from './fields.js';
import { CONTIG_NAME } from './reserved.js';

const BASES = '[ACGTN]+';
const MATE = String.raw`(?:\[[^\s[\]]+:\d+\[|\][^\s[\]]+:\d+\])`;
const BREAKEND = String.raw`(?:${BASES}|\.)${MATE}|${MATE}(?:${BASES}|\.)|\.${BASES}|${BASES}\.`;
const SYMBOLIC = String.raw`(?:${BASES})?<[^\s<>]+>|<[^\s<>]+>${BASES}`;
const REFERENCE = new RegExp(`^${BASES}$`, 'i');
const ALTERNATE = new RegExp(String.raw`^(?:${BASES}|\*|${SYMBOLIC}|${BREAKEND})$`, 'i');

/** Holds records, in their file's order, to the specification. */
export class StrictRecords {
  private readonly contigs = new Set<string>();
  private contig: string | undefined;
  private position = 0;
  private isUnsorted = false;

  constructor(
    private readonly header: VariantHeader,
    private readonly context: DecodeContext,
  ) {}

  check(record: Variant): void {
    const columns = record.toString().split('\t');
    const empty = FIXED_COLUMNS.find((_, index) => columns[index] === '');
    if (empty !== undefined) throw new DataError(`${empty} is empty. A missing value is "."`);
    this.checkPlace(record);
    checkNames('ID', record.ids);
    const alleleCount = checkAlleles(columns[Column.reference], splitList(columns[Column.alternates], ','));
    if ((record.quality ?? 0) < 0) throw new DataError('QUAL is negative');
    checkNames('FILTER', record.filters);
    if (record.filters.includes('0')) throw new DataError('FILTER has the reserved name "0"');
    checkInfo(this.header, columns[Column.info], alleleCount);
    checkSamples(this.header, columns, alleleCount);
  }

  private checkPlace({ contig, position }: Variant): void {
    if (contig !== this.contig) {
      const name = contig.replace(/^<(.+)>$/, '$1');
      if (this.header.version >= 4.3 ? !CONTIG_NAME.test(name) : /\s/.test(name)) {
        throw new DataError(`CHROM is ${quote(contig)}, which has a character that is not allowed`);
      }
    }
    // Files that the specification's own test suite calls legal are out of order, so this is only a warning.
    if (!this.isUnsorted && (contig === this.contig ? position < this.position : this.contigs.has(contig))) {
      const places = `${contig}:${position} comes after ${this.contig}:${this.position}`;
      this.context.warn(`${this.context.file}: not sorted: ${places}. Sort it with lociflow sort`);
      this.isUnsorted = true;
    }
    this.contigs.add(contig);
    this.contig = contig;
    this.position = position;
  }
}

function checkNames(column: string, names: readonly string[]): void {
  const illegal = names.find((name) => /^\.?$|\s/.test(name));
  if (illegal !== undefined) throw new DataError(`${column} has ${quote(illegal)}: empty, missing or with white space`);
  if (new Set(names).size < names.length) throw new DataError(`${column} has a name twice`);
}

function checkAlleles(reference: string, alternates: readonly string[]): number {
  if (!REFERENCE.test(reference)) throw new DataError(`REF is ${quote(reference)}, not bases of A, C, G, T and N`);
  const illegal = alternates.find((allele) => !ALTERNATE.test(allele));
  if (illegal !== undefined) throw new DataError(`ALT has ${quote(illegal)}: not bases, *, <ID> or a breakend`);
  return 1 + alternates.length;
}
