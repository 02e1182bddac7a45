import type { ByteSource } from '../../io/byte-source.js';
import { indexLocations, loadIndex } from '../../io/indexes/find-index.js';
import type { SequenceDictionary } from '../../model/dictionary.js';
import { DataError, IoError } from '../../model/errors.js';
import type { RegionSet } from '../../model/region-set.js';
import type { DecodeContext } from '../format.js';
import { type Container, ContainerReader, type Extent, MANY_CONTIGS } from './containers.js';

/** One line of a CRAI file (CRAM specification, section 12). */
interface Entry extends Extent {
  readonly container: number;
  readonly slice: number;
}

export interface CramIndex {
  readonly name: string;
  /** Ascending by their containers' positions. */
  readonly entries: readonly Entry[];
}

export type ExtentFilter = (extent: Extent) => boolean;

export function overlapping(regions: RegionSet, dictionary: SequenceDictionary): ExtentFilter {
  return ({ contig, start, span }) => {
    const { name, length = Infinity } = dictionary.get(contig) ?? {};
    if (name === undefined) return contig === MANY_CONTIGS;
    // Writers cut the span at the contig's end, though reads may hang over it.
    const end = start + span > length ? Infinity : start + span;
    return regions.overlaps(name, start - 1, end);
  };
}

export async function findCramIndex(
  { location, size }: ByteSource,
  named: string | false | undefined,
): Promise<CramIndex | undefined> {
  if (named === false || location === undefined || size === undefined) return undefined;
  for (const candidate of named === undefined ? indexLocations(location, ['crai']) : [named]) {
    const index = await loadIndex(candidate, parseIndex);
    if (index !== undefined) return index;
  }
  if (named !== undefined) throw new IoError(named, 'no such file or directory');
  return undefined;
}

function parseIndex(bytes: Buffer, name: string): CramIndex {
  const lines = bytes.toString('latin1').split(/\r?\n/);
  const entries = lines.flatMap((line, number) => {
    if (line === '') return [];
    if (!/^-?\d+\t-?\d+\t-?\d+\t\d+\t\d+\t\d+$/.test(line)) {
      const reason = 'not CRAI: a line is not six numbers. Make it again with `lociflow index`';
      throw new DataError(reason, { place: `line ${number + 1}` });
    }
    const [contig, start, span, container, slice] = line.split('\t').map(Number);
    return [{ contig, start, span, container, slice }];
  });
  return { name, entries: entries.sort((first, second) => first.container - second.container) };
}

/** Seeks to the containers that an index lists, and holds the index to what it finds there. */
export class IndexedContainers {
  /** `firstPosition` is where the header ends. */
  constructor(
    private readonly source: ByteSource,
    private readonly index: CramIndex,
    private readonly firstPosition: number,
  ) {}

  async *read(isWanted: ExtentFilter, context: DecodeContext): AsyncGenerator<Container> {
    await this.verifyEnd(context);
    const { entries } = this.index;
    const wanted = new Set(entries.filter(isWanted).map(({ container }) => container));
    for (let at = 0; at < entries.length; ) {
      let after = at;
      while (wanted.has(entries[after]?.container)) after++;
      if (after > at) yield* this.readRun(entries.slice(at, after), entries[after]?.container);
      at = after + 1;
    }
  }

  /** Neighbouring containers take one request. */
  private async *readRun(entries: readonly Entry[], end: number | undefined): AsyncGenerator<Container> {
    const reader = this.open(entries[0].container, end);
    try {
      let container: Container | undefined;
      for (const entry of entries) {
        const isNew = container?.position !== entry.container;
        if (isNew) container = await this.reach(reader, entry);
        if (container === undefined || !fits(container, entry)) throw this.mismatch();
        if (isNew) yield container;
      }
    } finally {
      reader.close();
    }
  }

  /** Times say nothing, since copying changes them. So the records must end where the index says that they do. */
  private async verifyEnd(context: DecodeContext): Promise<void> {
    const last = this.index.entries.at(-1);
    const reader = this.open(last?.container ?? this.firstPosition);
    try {
      if (last !== undefined && !fits(await this.reach(reader, last), last)) throw this.mismatch();
      for await (const { recordCount } of reader.toEnd(context)) if (recordCount > 0) throw this.mismatch();
    } finally {
      reader.close();
    }
  }

  private async reach(reader: ContainerReader, entry: Entry): Promise<Container> {
    for (;;) {
      await reader.peekHeader().catch((error) => Promise.reject(error instanceof DataError ? this.mismatch() : error));
      const container = await reader.next();
      if (container?.position === entry.container) return container;
      if (container === undefined || container.recordCount > 0) throw this.mismatch();
    }
  }

  private open(start: number, end?: number): ContainerReader {
    if (start < this.firstPosition || start > (this.source.size ?? 0)) throw this.mismatch();
    return new ContainerReader(this.source.reader(start, end), start);
  }

  private mismatch(): DataError {
    const reason = `this index belongs to other data than ${this.source.name}, or that file is damaged`;
    const advice = 'Make it again with `lociflow index`, or read without it by --no-index';
    return new DataError(`${reason}. ${advice}`, { file: this.index.name });
  }
}

function fits({ contig, start, span, landmarks }: Container, entry: Entry): boolean {
  if (!landmarks.includes(entry.slice)) return false;
  if (contig === MANY_CONTIGS || entry.contig < 0) return contig < 0;
  return entry.contig === contig && entry.start >= start && entry.start <= start + span;
}
