import { isAbsolute, join, relative } from 'node:path';
import type { Format, FramedInFormatter } from '../../formatters/format.js';
import { resolveFormat } from '../../formatters/registry.js';
import { blockOf, type VirtualOffset } from '../../io/indexes/virtual-offset.js';
import { isUrl } from '../../io/open-source.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { UsageError } from '../../model/errors.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import type { KernelResult } from '../../streams/kernels/kernel.js';
import { runKernel } from '../../streams/kernels/run-kernel.js';
import type { PeekedSource } from '../../streams/peek-header.js';
import type { FramedInput } from '../../streams/reading/open-input.js';
import { RecordReader } from '../../streams/reading/record-reader.js';
import type { Source } from '../../streams/types.js';
import { locateForOthers } from '../inputs.js';
import { writeSmallFile } from '../work/small-files.js';
import { glanceFrom, readWhole } from './bam-range.js';
import type { Excerpt } from './excerpt.js';
import { InPlace } from './in-place.js';
import {
  findFirstOutside,
  OUTLINE_STRIDE,
  type Outline,
  outlineKernel,
  sumSizes,
  unpackOutline,
} from './outline-kernel.js';
import type { RangeList } from './range-list.js';
import { type Store, Tape } from './store.js';

export interface ScanOptions {
  /** The files that the scan writes are in this folder, and their paths begin with `name`. */
  readonly folder: string;
  readonly name: string;
  /** The format to store records in, if it can hold them as they are. */
  readonly format?: string;
  readonly level?: number;
  readonly groupsAll?: boolean;
  readonly signal?: AbortSignal;
}

/** Each thread that decodes records parses and holds a header of its own. */
const LARGE_HEADER_BYTES = 1024 * 1024;

type Outlines = AsyncGenerator<KernelResult<Outline>>;

/** One pass over records, on threads, that checks them and notes where each can be read again. */
export class Scan {
  // The current record. Its start is 0 or more, and it is at least one base long.
  contig: string | undefined = undefined;
  start = 0;
  end = 0;
  /** Whether it really lies between two bases, and so overlaps a target that ends where it starts. */
  isZeroLength = false;
  offset: number;
  size = 0;
  /** Whether it must stay with the record before, as mates must. */
  isAttached = false;
  /** The records passed, this one included. */
  count = 0;
  /** Those that its records have been on. */
  readonly contigs = new Set<string>();
  private results: Outlines;
  private landing: VirtualOffset | undefined;
  private outline: Outline | undefined;
  private numbers: Float64Array = new Float64Array(0);
  private at = 0;
  private run = 0;

  private constructor(
    readonly header: Header,
    readonly store: Store,
    private readonly names: Omit<Excerpt, 'parts'>,
    /** The input, if its records are left in place. */
    readonly wholeBam: FramedInput | undefined,
    private readonly outlineOf: (source: Source) => Outlines,
    source: Source,
  ) {
    this.offset = wholeBam?.bodyOffset ?? 0;
    this.results = outlineOf(wholeBam === undefined ? source : readWhole(wholeBam));
  }

  static async open({ header, source }: PeekedSource<GenomicRecord>, options: ScanOptions): Promise<Scan> {
    const { folder, name, level = 0, groupsAll = false, signal } = options;
    const own = source instanceof RecordReader ? (await source.prepare()).input.format : undefined;
    const [format, formatter] = await chooseFormat(header, [options.format, own]);
    const names = { format: format.name, header: `${name}.header` };
    const headerBytes = new ByteWriter();
    formatter.writeHeader(header, headerBytes);
    writeSmallFile(join(folder, names.header), headerBytes.written());
    const file = format.name === 'bam' ? await findWholeBam(source) : undefined;
    const copy = file === undefined ? { format: format.name, level } : undefined;
    const isHeaderLarge = headerBytes.length > LARGE_HEADER_BYTES;
    const outlineOf = (records: Source): Outlines =>
      runKernel(isHeaderLarge ? onThisThread(records) : records, outlineKernel, { copy, groupsAll }, { signal });
    const store = file === undefined ? new Tape(folder, name) : leaveInPlace(file, folder);
    return new Scan(header, store, names, file, outlineOf, source);
  }

  /** Of the current record, for messages. */
  get place(): string {
    return this.landing === undefined ? `record ${this.count}` : `after byte ${blockOf(this.landing)}`;
  }

  /** Goes on at a later record of `wholeBam`. */
  goTo(offset: number, landing: VirtualOffset): void {
    this.results.return(undefined).catch(() => {});
    this.results = this.outlineOf(glanceFrom(this.wholeBam as FramedInput, landing));
    [this.offset, this.size, this.landing] = [offset, 0, landing];
  }

  /** Steps to the next record, if one is at hand. */
  advance(): boolean {
    const { numbers, at } = this;
    if (at === numbers.length) return false;
    const { runs } = this.outline as Outline;
    if (at === runs[this.run].limit) this.run++;
    this.contig = runs[this.run].contig;
    this.start = Math.max(0, numbers[at]);
    this.end = Math.max(numbers[at + 1], this.start + 1);
    this.isZeroLength = numbers[at + 1] === numbers[at];
    this.offset += this.size;
    this.size = numbers[at + 2];
    this.isAttached = numbers[at + 3] === 1;
    this.count++;
    this.at = at + OUTLINE_STRIDE;
    return true;
  }

  /**
   * Takes into the current record those at hand that follow it in order on its contig, and end before `limit`.
   * `start` and `end` become the last one's. Returns their number.
   */
  absorbBefore(limit: number): number {
    const { numbers, at } = this;
    const next = findFirstOutside(numbers, at, (this.outline as Outline).runs[this.run].limit, this.start, limit);
    if (next === at) return 0;
    this.size += sumSizes(numbers, at, next);
    this.start = numbers[next - OUTLINE_STRIDE];
    this.end = Math.max(numbers[next - OUTLINE_STRIDE + 1], this.start + 1);
    this.count += (next - at) / OUTLINE_STRIDE;
    this.at = next;
    return (next - at) / OUTLINE_STRIDE;
  }

  /** Fetches more records for `advance`, and says whether there were any. */
  async refill(): Promise<boolean> {
    for (let next = await this.results.next(); !next.done; next = await this.results.next()) {
      const { partial } = next.value;
      if (partial.count === 0) continue;
      const { numbers, blocks } = unpackOutline(next.value);
      await this.store.append(blocks, partial.size);
      const { firstTemplate, runs } = partial;
      for (const { contig } of runs) if (contig !== undefined) this.contigs.add(contig);
      if (firstTemplate !== undefined && firstTemplate === this.outline?.lastTemplate) numbers[3] = 1;
      [this.outline, this.numbers, this.at, this.run] = [partial, numbers, 0, 0];
      return true;
    }
    return false;
  }

  async visitAll(visit: (record: Scan) => void): Promise<void> {
    while (await this.refill()) this.visitAtHand(visit);
  }

  excerpt(ranges: RangeList): Excerpt {
    return { ...this.names, parts: this.store.toParts(ranges) };
  }

  close(): void {
    this.results.return(undefined).catch(() => {});
    this.store.close();
  }

  private visitAtHand(visit: (record: Scan) => void): void {
    while (this.advance()) visit(this);
  }
}

/** A format in which any selection of whole records, behind the header, is a valid file. */
export async function chooseFormat(
  header: Header,
  wishes: readonly (Format | string | undefined)[],
): Promise<[Format, FramedInFormatter]> {
  for (const wish of [...wishes, header.kind === 'alignment' ? 'bam' : header.textFormat]) {
    const format = wish === undefined ? undefined : resolveFormat(wish);
    if (format?.kind !== header.kind || format.encoding === 'binary') continue;
    if (format.encoding === 'text' && format.name !== header.textFormat) continue;
    const formatter = await format.loadInFormatter();
    if (!('open' in formatter)) return [format, formatter];
  }
  throw new UsageError(`${header.textFormat} records can't be cut into chunks`);
}

async function* onThisThread(source: Source): Source {
  yield* source;
}

/** A local BAM file, all of whose records are wanted as they are. */
async function findWholeBam(source: Source): Promise<FramedInput | undefined> {
  if (!(source instanceof RecordReader)) return undefined;
  const { input, steps } = await source.prepare();
  const { location, size } = input.source;
  const isLocal = location !== undefined && size !== undefined && !isUrl(location);
  const isWhole = steps.length === 0 && input.context.checking !== 'lenient';
  return input.isFramed && input.format.name === 'bam' && input.compression === 'bgzf' && isLocal && isWhole
    ? input
    : undefined;
}

function leaveInPlace({ source }: FramedInput, folder: string): Store {
  const path = locateForOthers(source.location as string);
  const inner = relative(folder, path);
  return new InPlace(path, source.size as number, inner.startsWith('..') || isAbsolute(inner) ? path : inner);
}
