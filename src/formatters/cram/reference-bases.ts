import { createHash } from 'node:crypto';
import { Reference } from '../../io/reference/reference.js';
import type { AlignmentHeader } from '../../model/alignment/alignment.js';
import { describeUnknownContig } from '../../model/contig-names.js';
import type { Contig } from '../../model/dictionary.js';
import { ContigError, DataError, quote } from '../../model/errors.js';
import { formatRegion } from '../../model/region.js';
import { toUpperCase } from '../../model/sequence/letters.js';
import type { StreamContext } from '../format.js';
import { corrupt } from './cursor.js';
import type { Slice } from './slices.js';

/** Bases in upper case. They end before a read does only where the contig does. */
export interface ReferenceWindow {
  readonly start: number;
  readonly bases: Uint8Array;
}

interface Span {
  readonly contig: number;
  readonly start: number;
  readonly end: number;
}

export interface SliceReference {
  /** The bases under a read, if they are at hand. */
  find(read: Span): ReferenceWindow | undefined;
  load(read: Span): Promise<ReferenceWindow>;
}

const READ_AHEAD = 4096;
const HASHED_AT_ONCE = 1024 * 1024;
const ADVICE = 'Give the FASTA that the file was written with as -T';

/** The reference of one CRAM file: what its slices carry, or the FASTA that the user names. Nothing is looked for. */
export class ReferenceBases {
  private fasta: Reference | undefined;
  private readonly checkedContigs = new Set<number>();

  constructor(
    private readonly header: AlignmentHeader,
    private readonly context: StreamContext,
  ) {}

  /** Undefined for a slice that stores all its bases. */
  forSlice(slice: Slice, embedded: Uint8Array | undefined): SliceReference | undefined {
    if (slice.contig >= 0 && slice.referenceBlock >= 0) return useEmbedded(slice, embedded);
    if (!slice.scheme.referenceRequired) return undefined;
    let held: (ReferenceWindow & Span) | undefined;
    return {
      find: ({ contig, start, end }) =>
        held?.contig === contig && start >= held.start && end <= held.end ? held : undefined,
      load: async ({ contig, start, end }) => {
        const declared = this.header.dictionary.contigs[contig];
        const fasta = await this.open(declared);
        // A slice of many contigs has no MD5 of its own, so the header's must stand in.
        if (slice.contig < 0 || slice.md5 === undefined) await this.checkContig(fasta, contig);
        else if (held === undefined) await checkSum(fasta, declared, slice.start - 1, slice.span, slice.md5);
        held = {
          contig,
          start,
          end: end + READ_AHEAD,
          bases: await fasta.fetch(declared.name, start, end + READ_AHEAD),
        };
        return held;
      },
    };
  }

  close(): void {
    this.fasta?.close();
  }

  private async open({ name }: Contig): Promise<Reference> {
    const { reference, aliases, threads, warn } = this.context;
    if (reference === undefined) {
      const source = this.header.entries('SQ').find(({ SN }) => SN === name)?.UR;
      const hint = source === undefined ? '' : ` (its header names ${JSON.stringify(source)})`;
      throw new DataError(`this CRAM file needs its reference. ${ADVICE}${hint}`);
    }
    this.fasta ??= await Reference.open(reference, { aliases, threads, upperCase: true, onWarning: warn });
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

function useEmbedded({ start, span, md5 }: Slice, embedded: Uint8Array | undefined): SliceReference {
  if (embedded === undefined) throw corrupt('a slice lacks the reference that it says it holds');
  const window = { start: start - 1, bases: new Uint8Array(embedded) };
  toUpperCase(window.bases);
  if (md5 !== undefined && createHash('md5').update(window.bases.subarray(0, span)).digest('hex') !== md5) {
    throw corrupt("a slice's own reference has the wrong MD5");
  }
  return {
    find: (read) => (read.start >= window.start ? window : undefined),
    load: () => Promise.reject(corrupt("a read begins before its slice's own reference")),
  };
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
