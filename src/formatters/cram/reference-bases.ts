import { createHash } from 'node:crypto';
import { Reference } from '../../io/reference/reference.js';
import type { AlignmentHeader } from '../../model/alignment/alignment.js';
import { describeUnknownContig } from '../../model/contig-names.js';
import type { Contig } from '../../model/dictionary.js';
import { ContigError, DataError, quote } from '../../model/errors.js';
import { formatRegion } from '../../model/region.js';
import type { StreamContext } from '../format.js';
import { type FindWindow, findWithin, type Span } from './reference-window.js';
import type { Slice } from './slices.js';

const READ_AHEAD = 4096;
const HASHED_AT_ONCE = 1024 * 1024;
const ADVICE = 'Give the FASTA that the file was written with as -T';

/** The FASTA that the user names for one CRAM file. Nothing is looked for. */
export class ReferenceBases {
  private opening: Promise<Reference> | undefined;
  private fasta: Reference | undefined;
  private isClosed = false;
  private readonly checkedContigs = new Set<number>();

  constructor(
    private readonly header: AlignmentHeader,
    private readonly context: StreamContext,
  ) {}

  /** What loads the bases under a read of this slice, and some more. */
  forSlice(slice: Slice): (read: Span) => Promise<FindWindow> {
    let isChecked = false;
    return async ({ contig, start, end }) => {
      const declared = this.header.dictionary.contigs[contig];
      const fasta = await this.open(declared);
      // A slice of many contigs has no MD5 of its own, so the header's must stand in.
      if (slice.contig < 0 || slice.md5 === undefined) await this.checkContig(fasta, contig);
      else if (!isChecked) await checkSum(fasta, declared, slice.start - 1, slice.span, slice.md5);
      isChecked = true;
      const span = { contig, start, end: end + READ_AHEAD };
      return findWithin(span, await fasta.fetch(declared.name, start, span.end));
    };
  }

  /** The bases under these slices, for a thread that checks the MD5 of each slice that has one. */
  async fetch({ contig, start, end }: Span, slices: readonly Slice[]): Promise<Buffer> {
    const declared = this.header.dictionary.contigs[contig];
    const fasta = await this.open(declared);
    if (slices.some(({ md5 }) => md5 === undefined)) await this.checkContig(fasta, contig);
    return fasta.fetch(declared.name, start, end);
  }

  close(): void {
    this.isClosed = true;
    this.fasta?.close();
  }

  private async open({ name }: Contig): Promise<Reference> {
    const { reference, aliases, threads, warn } = this.context;
    if (reference === undefined) {
      const source = this.header.entries('SQ').find(({ SN }) => SN === name)?.UR;
      const hint = source === undefined ? '' : ` (its header names ${JSON.stringify(source)})`;
      throw new DataError(`this CRAM file needs its reference. ${ADVICE}${hint}`);
    }
    this.opening ??= Reference.open(reference, { aliases, threads, upperCase: true, onWarning: warn });
    this.fasta = await this.opening;
    // Reading ahead may still be under way when the consumer stops.
    if (this.isClosed) this.fasta.close();
    if (this.fasta.find(name) !== undefined) return this.fasta;
    const nearest = describeUnknownContig(
      name,
      this.fasta.dictionary.contigs.map((contig) => contig.name),
    );
    throw new ContigError(`in the reference ${this.fasta.name} ${nearest}. ${ADVICE}`);
  }

  private async checkContig(fasta: Reference, number: number): Promise<void> {
    if (this.checkedContigs.has(number)) return;
    const declared = this.header.dictionary.contigs[number];
    if (declared.md5 === undefined) checkLength(fasta, declared);
    else await checkSum(fasta, declared, 0, fasta.find(declared.name)?.length ?? 0, declared.md5.toLowerCase());
    this.checkedContigs.add(number);
  }
}

async function checkSum(fasta: Reference, contig: Contig, start: number, span: number, md5: string): Promise<void> {
  const hash = createHash('md5');
  const end = Math.min(start + span, fasta.find(contig.name)?.length ?? 0);
  for (let at = start; at < end; at += HASHED_AT_ONCE) {
    hash.update(await fasta.fetch(contig.name, at, Math.min(end, at + HASHED_AT_ONCE)));
  }
  if (hash.digest('hex') === md5) return;
  checkLength(fasta, contig);
  const region = formatRegion({ contig: contig.name, start, end });
  throw new ContigError(`${fasta.name} is another reference: its bases at ${region} have the wrong MD5. ${ADVICE}`);
}

function checkLength(fasta: Reference, { name, length }: Contig): void {
  const theirs = fasta.find(name)?.length;
  if (theirs === length) return;
  const lengths = `contig ${quote(name)} has length ${length} here and ${theirs} in ${fasta.name}`;
  throw new ContigError(`${lengths}: they are from different assemblies. ${ADVICE}`);
}
