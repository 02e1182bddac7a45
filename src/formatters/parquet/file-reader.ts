import { crc32, gunzip, gunzipSync } from 'node:zlib';
import { type ByteSource, readAt } from '../../io/byte-source.js';
import { viewOf } from '../../model/byte-writer.js';
import { DataError } from '../../model/errors.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';
import type { Wanted } from '../format.js';
import { fromPortable } from '../rows/portable-text.js';
import { Column } from './columns/column.js';
import type { Leaf } from './columns/shape.js';
import type { Footer } from './footer.js';
import { deserializeTCompactProtocol } from './hyparquet.js';

export interface Group {
  readonly rowCount: number;
  /** By the leaves' indexes. */
  readonly columns: readonly Column[];
  /** How far into the file its reading went. */
  readonly end: number;
}

interface Range {
  readonly start: number;
  readonly end: number;
}

/** Chunks this near each other are read in one request. */
const LARGEST_GAP = 16 * 1024;
/** A record's text can be several times its bytes, as an array of bytes is when stored as doubles. */
const MAX_PAGE_BYTES = 4 * MAX_RECORD_BYTES;
/** A smaller page is inflated sooner than it is handed to another thread. */
const SMALLEST_HANDED_OVER = 96 * 1024;

const [GZIP_HEADER_SIZE, GZIP_FOOTER_SIZE, LAST_STORED_BLOCK] = [10, 8, 1];

/** A feature without length overlaps the bases on both sides, so the span is taken one wider. */
export function mayOverlap({ regions, noteContig }: Wanted, contig: string, start: number, end: number): boolean {
  const name = fromPortable(contig);
  noteContig?.(name);
  return regions?.overlaps(name, start - 1, end + 1) ?? true;
}

export class FileReader {
  constructor(
    private readonly source: ByteSource,
    private readonly footer: Footer,
    private readonly threads: number,
  ) {}

  /** The row groups that may hold the regions. The next is fetched while one is used. */
  async *groups(leaves: readonly Leaf[], wanted: Wanted): AsyncGenerator<Group> {
    let ahead: Promise<Group> | undefined;
    for (let number = 0; number < this.footer.rowCounts.length; number++) {
      if (wanted.regions !== undefined && !(await this.mayHold(number, wanted))) continue;
      const current = ahead;
      ahead = this.readGroup(number, leaves);
      // Its fault is reported in its turn, if that comes.
      ahead.catch(() => {});
      if (current !== undefined) yield await current;
    }
    if (ahead !== undefined) yield await ahead;
  }

  private async mayHold(number: number, wanted: Wanted): Promise<boolean> {
    const leaves = ['contig', 'start', 'end'].map((name) => this.footer.schema.node(name).leaves[0]);
    const [{ least, most }, starts, ends] = leaves.map((leaf) => this.footer.chunk(number, leaf));
    if (!least || !most || !starts.least || !ends.most) return false;
    const [start, end] = [toInteger(starts.least), toInteger(ends.most)];
    // The least and greatest of several names say nothing about aliases, and little about chr2 and chr10.
    const names = least.equals(most)
      ? [least.toString()]
      : (await this.readGroup(number, [leaves[0]])).columns[leaves[0].index].texts();
    return names.some((name) => mayOverlap(wanted, name, start, end));
  }

  private async readGroup(number: number, leaves: readonly Leaf[]): Promise<Group> {
    const chunks = leaves.map((leaf) => this.footer.chunk(number, leaf));
    const stored = await readRanges(this.source, chunks);
    const damaged = chunks.findIndex(({ checksum }, place) => crc32(stored[place]) !== checksum);
    if (damaged >= 0) {
      const [name] = leaves[damaged].path;
      const reason = `damaged: the checksum of column ${name} does not match. Copy or make the file again`;
      throw new DataError(reason, { file: this.source.name, place: `byte ${chunks[damaged].start}` });
    }
    const pages = await Promise.all(stored.map((bytes) => Promise.all(this.inflatePages(bytes))));
    const columns: Column[] = [];
    leaves.forEach((leaf, place) => {
      const [data, dictionary] = pages[place].reverse();
      columns[leaf.index] = new Column(leaf, chunks[place].valueCount, data, dictionary);
    });
    return { rowCount: this.footer.rowCounts[number], columns, end: chunks.at(-1)?.end ?? 0 };
  }

  private inflatePages(chunk: Buffer): (Buffer | Promise<Buffer>)[] {
    const pages: (Buffer | Promise<Buffer>)[] = [];
    for (const reader = { view: viewOf(chunk), offset: 0 }; reader.offset < chunk.length; ) {
      const { field_2: size, field_3: storedSize } = deserializeTCompactProtocol(reader);
      checkLimit('the size of a page', size, MAX_PAGE_BYTES);
      pages.push(inflate(chunk.subarray(reader.offset, reader.offset + storedSize), size, this.threads > 1));
      reader.offset += storedSize;
    }
    return pages;
  }
}

function toInteger(bytes: Buffer): number {
  return bytes.length === 4 ? bytes.readInt32LE() : Number(bytes.readBigInt64LE());
}

/** Node's own threads do it in one step, given room for the whole page. */
function inflate(member: Buffer, size: number, mayHandOver: boolean): Buffer | Promise<Buffer> {
  // Setting up zlib costs more than a tiny page, and those are mostly stored as they are, in one last block.
  if (member[GZIP_HEADER_SIZE] === LAST_STORED_BLOCK)
    return member.subarray(-GZIP_FOOTER_SIZE - size, -GZIP_FOOTER_SIZE);
  const options = { chunkSize: size + 64, maxOutputLength: size + 1 };
  if (!mayHandOver || size < SMALLEST_HANDED_OVER) return gunzipSync(member, options);
  return new Promise((resolve, reject) => {
    gunzip(member, options, (error, page) => (error ? reject(error) : resolve(page)));
  });
}

/** The ranges ascend. */
async function readRanges(source: ByteSource, ranges: readonly Range[]): Promise<Buffer[]> {
  const runs: Range[][] = [];
  ranges.forEach((range, place) => {
    if (place > 0 && range.start - ranges[place - 1].end <= LARGEST_GAP) runs[runs.length - 1].push(range);
    else runs.push([range]);
  });
  const fetched = runs.map(async (run) => {
    const [{ start }] = run;
    const bytes = await readAt(source, start, run[run.length - 1].end - start);
    return run.map((range) => bytes.subarray(range.start - start, range.end - start));
  });
  return (await Promise.all(fetched)).flat();
}
