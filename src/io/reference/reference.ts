import { closeSync, openSync, readSync } from 'node:fs';
import type { Aliases } from '../../model/aliases.js';
import {
  checkSameAssembly,
  checkSharedContigs,
  createContigLookup,
  describeUnknownContig,
} from '../../model/contig-names.js';
import { type Contig, SequenceDictionary } from '../../model/dictionary.js';
import { ContigError, IoError, locate, UsageError } from '../../model/errors.js';
import { toUpperCase } from '../../model/sequence/letters.js';
import { emitWarning } from '../../model/warnings.js';
import { type ByteSource, readAt } from '../byte-source.js';
import { isRemote } from '../location.js';
import { type Input, openSource } from '../open-source.js';
import { toIoError } from '../system-errors.js';
import type { FaiEntry } from './fai.js';
import { type FoundIndex, findFastaIndex } from './find-index.js';
import type { FastaIndex } from './index-fasta.js';
import { IndexedFasta, type Reads } from './indexed-fasta.js';

export interface ReferenceOptions {
  readonly aliases?: Aliases;
  /** Whether to give soft-masked bases in upper case too. By default they come as the file has them. */
  readonly upperCase?: boolean;
  readonly threads?: number;
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
}

interface IndexedFile {
  readonly name: string;
  readonly location: string;
  readonly index: FastaIndex;
}

const LOCAL_PAGE_SIZE = 64 * 1024;
// A request costs far more than its bytes.
const REMOTE_PAGE_SIZE = 1024 * 1024;
const CACHE_SIZE = 16 * 1024 * 1024;
const PAGE_OVERHEAD = 256;

/** Random access to the bases of a FASTA file or URL, plain or bgzipped. It holds its index and 16 MB of bases. */
export class Reference {
  readonly dictionary: SequenceDictionary;
  /** Whether `fetchSync` works: it does for all but a URL. */
  readonly isLocal: boolean;
  private readonly fasta: IndexedFasta;
  private readonly pageSize: number;
  private readonly pages = new Map<number, Buffer>();
  private cachedSize = 0;
  private readonly numberOf: (contig: string) => number | undefined;
  private descriptor: number | undefined;
  private isClosed = false;

  private constructor(
    private readonly file: IndexedFile,
    private readonly source: ByteSource,
    private readonly options: ReferenceOptions,
    private readonly copy: FoundIndex['copy'],
  ) {
    this.dictionary = new SequenceDictionary(file.index.entries.map(({ name, length }) => ({ name, length })));
    this.isLocal = !isRemote(file);
    this.fasta = new IndexedFasta(file.index, source.size ?? 0);
    this.pageSize = this.isLocal ? LOCAL_PAGE_SIZE : REMOTE_PAGE_SIZE;
    this.numberOf = createContigLookup(this.dictionary, options.aliases);
  }

  /** Uses the `.fai` and `.gzi` beside the file. Without them it reads the file once, and writes nothing beside it. */
  static async open(input: Input, options: ReferenceOptions = {}): Promise<Reference> {
    let source = await openSource(input, undefined, options.signal);
    const { name } = source;
    let reference: Reference | undefined;
    try {
      const { copy, ...index } = await findFastaIndex(source, options, options.onWarning ?? emitWarning);
      if (copy !== undefined) {
        source.close();
        source = await openSource(copy.path);
      }
      reference = new Reference({ name, location: source.location as string, index }, source, options, copy);
      await reference.run(reference.fasta.checkEnds());
      return reference;
    } catch (error) {
      (reference ?? source).close();
      throw locate(error, { file: name });
    }
  }

  get name(): string {
    return this.file.name;
  }

  /** @internal Of a temporary copy, where the input could not be read in place. */
  get location(): string {
    return this.file.location;
  }

  /** The contig as the reference names it, by its name or under the aliases. */
  find(contig: string): Contig | undefined {
    return this.dictionary.get(this.numberOf(contig) ?? -1);
  }

  /** @internal Throws if another input's contigs share no name with these, or if one of them has another length. */
  checkAgainst(dictionary: SequenceDictionary, name = 'the input'): void {
    const { aliases, onWarning = emitWarning } = this.options;
    const ours = { name: this.name, contigs: namesOf(this.dictionary), isComplete: true };
    checkSharedContigs({ name, contigs: namesOf(dictionary) }, ours, aliases, onWarning);
    checkSameAssembly(this, { name, dictionary }, aliases);
  }

  /** The letters of a 0-based, half-open range, cut to the contig's ends. They may be the cache's own: don't change them. */
  fetch(contig: string, start = 0, end = Infinity): Promise<Buffer> {
    return this.run(this.readRange(contig, start, end));
  }

  /** `fetch` for inner loops, where `isLocal`. */
  fetchSync(contig: string, start = 0, end = Infinity): Buffer {
    if (!this.isLocal) throw new UsageError(`${this.name}: this needs the reference as a file. Download it first`);
    const reads = this.readRange(contig, start, end);
    try {
      let step = reads.next();
      while (!step.done) step = reads.next(this.readFileSync(...step.value));
      return step.value;
    } catch (error) {
      throw locate(toIoError(this.name, error), { file: this.name });
    }
  }

  close(): void {
    if (this.descriptor !== undefined && !this.isClosed) closeSync(this.descriptor);
    this.isClosed = true;
    this.source.close();
    this.copy?.folder.remove();
  }

  private async run<T>(reads: Reads<T>): Promise<T> {
    try {
      let step = reads.next();
      while (!step.done) step = reads.next(await readAt(this.source, step.value[0], step.value[1] - step.value[0]));
      return step.value;
    } catch (error) {
      throw locate(error, { file: this.name });
    }
  }

  private readFileSync(start: number, end: number): Buffer {
    if (this.isClosed) throw new IoError(this.name, 'was closed while it was being read');
    this.descriptor ??= openSync(this.file.location, 'r');
    const bytes = Buffer.allocUnsafeSlow(end - start);
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, bytes.length, start));
  }

  private *readRange(contig: string, from: number, to: number): Reads<Buffer> {
    const number = this.numberOf(contig);
    if (number === undefined) throw new ContigError(describeUnknownContig(contig, namesOf(this.dictionary)));
    const { pageSize } = this;
    const entry = this.file.index.entries[number];
    // The loop would never reach an end that lies between two bases.
    const [start, end] = [Math.max(0, Math.floor(from)), Math.min(Math.floor(to), entry.length)];
    const parts: Buffer[] = [];
    for (let at = start; at < end; at += parts[parts.length - 1].length) {
      const pageStart = at - (at % pageSize);
      const page = this.pages.get(offsetKey(entry, pageStart)) ?? (yield* this.readPage(entry, pageStart));
      parts.push(page.subarray(at - pageStart, end - pageStart));
    }
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }

  private *readPage(entry: FaiEntry, start: number): Reads<Buffer> {
    const page = yield* this.fasta.readBases(entry, start, Math.min(start + this.pageSize, entry.length));
    if (this.options.upperCase) toUpperCase(page);
    for (const [key, oldest] of this.pages) {
      if (this.cachedSize < CACHE_SIZE) break;
      this.pages.delete(key);
      this.cachedSize -= oldest.length + PAGE_OVERHEAD;
    }
    if (!this.pages.has(offsetKey(entry, start))) this.cachedSize += page.length + PAGE_OVERHEAD;
    this.pages.set(offsetKey(entry, start), page);
    return page;
  }
}

function namesOf({ contigs }: SequenceDictionary): string[] {
  return contigs.map(({ name }) => name);
}

/** Unique, since a contig takes at least as many bytes as it has bases. */
function offsetKey(entry: FaiEntry, start: number): number {
  return entry.offset + start;
}
