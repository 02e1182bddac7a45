import { type Aliases, type ContigKey, createContigKey } from '../../model/aliases.js';
import type { Alignment, AlignmentHeader } from '../../model/alignment/alignment.js';
import { makeIdsDistinct } from '../../model/alignment/distinct-ids.js';
import { createRenumbering, keepsNumbers } from '../../model/alignment/renumber.js';
import { createRetagging, type Retag } from '../../model/alignment/retag.js';
import { checkNamingAgrees, checkSameAssembly, createContigLookup } from '../../model/contig-names.js';
import { DataError, locate, UsageError } from '../../model/errors.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import { withContigs } from '../../model/reorder-contigs.js';
import type { Warn } from '../../model/warnings.js';
import { peekHeader } from '../peek-header.js';
import { readerOf } from '../reading/capabilities.js';
import type { Source } from '../types.js';
import { interleaveOrders } from './interleave-orders.js';

export interface NamedInput {
  readonly name: string;
  readonly header: Header;
  readonly source: Source;
  /** Present where the IDs in its reads' tags change. */
  readonly retag?: Retag;
}

type Move = (records: readonly GenomicRecord[]) => readonly GenomicRecord[];

export interface CombineOptions {
  /** @internal Of two read groups or programs with one ID the first stands, and no tag changes. */
  readonly keepsIds?: boolean;
}

/** Several inputs under one header. */
export class CombinedInputs {
  readonly inputs: NamedInput[] = [];
  header!: Header;
  private readonly keyOf: ContigKey;
  private readonly closers: (() => void)[];
  /** The name that each contig goes by in the output, by its key. */
  private readonly names = new Map<string, string>();

  constructor(
    private readonly sources: readonly Source[],
    private readonly aliases: Aliases | undefined,
    private readonly warn: Warn,
    private readonly keepsIds = false,
  ) {
    if (sources.length === 0) throw new UsageError('at least one input is needed');
    this.keyOf = createContigKey(aliases);
    this.closers = sources.map((source) => () => readerOf(source)?.close());
  }

  async open(): Promise<void> {
    const peeked = await this.peekAll();
    const renames = !this.keepsIds && peeked.every(({ header }) => header.kind === 'alignment');
    const changes = renames ? makeIdsDistinct(peeked.map(({ header }) => header as AlignmentHeader)) : undefined;
    for (const [number, input] of peeked.entries()) {
      const { name } = input;
      const { header } = changes?.[number] ?? input;
      this.inputs.push({ ...input, retag: changes && createRetagging(changes[number]) });
      try {
        this.header = this.inputs.length === 1 ? header : this.add(header, name);
      } catch (error) {
        throw locate(error, { file: name });
      }
    }
    const { contigs } = this.header.dictionary;
    const numberOf = createContigLookup(this.header.dictionary, this.aliases);
    const orders = this.inputs.map(({ header }) =>
      header.dictionary.contigs.map(({ name }) => numberOf(name) as number),
    );
    this.header = withContigs(
      this.header,
      interleaveOrders(orders).map((number) => contigs[number].name),
    );
    if (this.aliases !== undefined) for (const { name } of contigs.toReversed()) this.names.set(this.keyOf(name), name);
  }

  /** The way from one input's reads to those of the output. */
  createMove({ header, retag }: NamedInput): Move {
    const renumber = this.createRenumberingMove(header);
    if (retag === undefined) return renumber;
    const to = this.header as AlignmentHeader;
    return (records) =>
      (renumber(records) as Alignment[]).map((read) => retag(read, read.header === header ? to : read.header));
  }

  /** Under aliases a contig goes by its name in the header, or else by the first that comes here. */
  rename(record: GenomicRecord): GenomicRecord {
    if (this.aliases === undefined || record.kind === 'alignment' || record.contig === undefined) return record;
    const key = this.keyOf(record.contig);
    const contig = this.names.get(key) ?? record.contig;
    this.names.set(key, contig);
    return contig === record.contig ? record : (record as Renamable).with({ contig });
  }

  /** Inputs without a dictionary show only by their records, given here for each, whether they name contigs alike. */
  checkNames(seen: readonly Iterable<string>[]): void {
    if (this.inputs.every(({ header }) => header.dictionary.size > 0)) return;
    const [first, ...others] = this.inputs
      .map(({ name }, number) => ({ name, contigs: [...seen[number]] }))
      .filter(({ contigs }) => contigs.length > 0);
    for (const other of others) checkNamingAgrees(first, other, this.aliases, this.warn);
  }

  close(): void {
    for (const close of this.closers) close();
  }

  private createRenumberingMove(header: Header): Move {
    if (header.kind !== 'alignment') return (records) => records;
    const [from, to] = [header, this.header] as AlignmentHeader[];
    if (keepsNumbers(from, to)) return (records) => records;
    const renumber = createRenumbering(from, to, createContigLookup(to.dictionary, this.aliases));
    // A read that a later header brought is left to the writer, which goes by names.
    return (records) => (records as Alignment[]).map((read) => (read.header === from ? renumber(read) : read));
  }

  /** An empty input is taken for BED, and goes with features of any format. Among other kinds it is a fault upstream. */
  private async peekAll(): Promise<NamedInput[]> {
    const [filled, empty]: NamedInput[][] = [[], []];
    for (const [number, batches] of this.sources.entries()) {
      const { header, source, name = `input ${number + 1}`, close } = await peekHeader(batches);
      this.closers.push(close);
      const isEmpty = (await readerOf(source)?.prepare())?.input.isEmpty;
      (isEmpty && header.kind === 'feature' ? empty : filled).push({ name, header, source });
    }
    if (filled.length === 0) return empty;
    const [{ name, header }] = filled;
    if (empty.length === 0 || header.kind === 'feature') return filled;
    throw new DataError(`is empty, while ${name} holds ${header.kind}s. Check what made it, or leave it out`, {
      file: empty[0].name,
    });
  }

  private add(header: Header, name: string): Header {
    const { header: known, aliases } = this;
    const [first] = this.inputs;
    if (header.kind !== known.kind) {
      throw new UsageError(
        `${first.name} holds ${known.kind}s and ${name} holds ${header.kind}s, which can't be mixed`,
      );
    }
    const sideOf = (side: string, { dictionary }: Header) => ({
      name: side,
      dictionary,
      contigs: dictionary.contigs.map((contig) => contig.name),
    });
    const sides = [
      sideOf(this.inputs.length > 2 ? 'an earlier input' : first.name, known),
      sideOf(name, header),
    ] as const;
    checkSameAssembly(...sides, aliases);
    const hasSameContigs = header.dictionary === known.dictionary;
    if (!hasSameContigs) checkNamingAgrees(...sides, aliases, this.warn);
    if (hasSameContigs) return known.merge(header);
    const numberOf = createContigLookup(known.dictionary, aliases);
    return known.merge(
      withContigs(
        header,
        sides[1].contigs.filter((contig) => numberOf(contig) === undefined),
      ),
    );
  }
}

/** Variants and features are. */
interface Renamable extends GenomicRecord {
  with(changes: { contig: string }): GenomicRecord;
}
