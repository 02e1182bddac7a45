import { ByteWriter, viewOf } from '../../model/byte-writer.js';
import { DataError, quote } from '../../model/errors.js';
import { decodeText } from '../../model/text.js';
import { blockSize, contentSize, MAX_BLOCK_SIZE } from '../bgzf/block.js';
import { inflateBlocks } from '../bgzf/inflate.js';
import { byteOrderMarkSize } from '../text-encoding.js';
import { type FaiEntry, offsetOfBase, offsetOfEnd } from './fai.js';
import { copyBases, MAX_TITLE_BYTES, nameOfTitle } from './fasta-scanner.js';
import { type BlockTable, findBlock } from './gzi.js';
import type { FastaIndex } from './index-fasta.js';

/** Work that asks for ranges of a file and is sent their bytes, so that it runs with or without waiting. */
export type Reads<T> = Generator<readonly [start: number, end: number], T, Buffer>;

const MOST_INFLATED = 4 * MAX_TITLE_BYTES;

/** Finds bases by an index, and holds the index to what the file has at each place that it reads. */
export class IndexedFasta {
  private readonly inFileOrder: readonly FaiEntry[];
  /** The entries whose surroundings have not been checked yet, with their places in the file's order. */
  private readonly unchecked: Map<FaiEntry, number>;

  constructor(
    private readonly index: FastaIndex,
    private readonly fileSize: number,
  ) {
    this.inFileOrder = index.entries.toSorted((first, second) => first.offset - second.offset);
    this.unchecked = new Map(this.inFileOrder.map((entry, place) => [entry, place]));
  }

  /** Checks that the index begins and ends as the file does. */
  *checkEnds(): Reads<void> {
    const count = this.inFileOrder.length;
    for (const place of new Set([0, Math.max(0, count - 1), count])) yield* this.checkBefore(place);
  }

  /** A range inside the contig, and not an empty one. */
  *readBases(entry: FaiEntry, start: number, end: number): Reads<Buffer> {
    const place = this.unchecked.get(entry);
    if (place !== undefined) {
      yield* this.checkBefore(place);
      yield* this.checkBefore(place + 1);
      this.unchecked.delete(entry);
    }
    const [first, last] = [offsetOfBase(entry, start), offsetOfBase(entry, end - 1) + 1];
    const text = last - first > MOST_INFLATED ? undefined : yield* this.readText(first, last);
    const bases = text?.length === last - first ? joinLines(text, entry, start, end - start) : undefined;
    if (bases === undefined) throw foreignIndex('.fai', `the lines of ${quote(entry.name)} are not as it says`);
    return bases;
  }

  /** Between two sequences' bases there are only titles: the next one's, after those of any empty sequences. */
  private *checkBefore(place: number): Reads<void> {
    const [before, entry]: (FaiEntry | undefined)[] = [this.inFileOrder[place - 1], this.inFileOrder[place]];
    // One byte early, to see that the file reaches this far.
    const start = before === undefined ? 0 : offsetOfEnd(before) - 1;
    const end = Math.min(entry?.offset ?? Infinity, start + (entry === undefined ? MAX_BLOCK_SIZE : MAX_TITLE_BYTES));
    const bytes = start >= 0 && end > start ? yield* this.readText(start, end) : Buffer.alloc(0);
    const skip = before === undefined ? byteOrderMarkSize(bytes) : 1;
    const lines = decodeText(bytes, skip).split('\n');
    const titles = lines.filter((line) => !/^(?:;|[ \t\r]*$)/.test(line));
    const areTitles = titles.every((line) => line.startsWith('>'));
    if (entry === undefined) {
      const isThere = before === undefined || before.length === 0 || bytes[0] > 32;
      if (!isThere || !areTitles) throw foreignIndex('.fai', 'the file ends elsewhere');
    } else {
      const name = nameOfTitle(titles.at(-1)?.slice(1) ?? '');
      const isThere = name === entry.name && (lines.at(-1) === '' || entry.length === 0);
      if (!isThere || !areTitles) throw foreignIndex('.fai', `${quote(entry.name)} is not where it says`);
    }
  }

  /** Fewer bytes come back where the file ends first. */
  private *readText(start: number, end: number): Reads<Buffer> {
    const { blocks } = this.index;
    if (blocks === undefined) return yield [Math.min(start, this.fileSize), Math.min(end, this.fileSize)];
    const [first, after] = [findBlock(blocks, start), findBlock(blocks, end - 1) + 1];
    const [from, to] = [blocks.stored[first], blocks.stored[after] ?? this.fileSize];
    if (to > this.fileSize || from > to || to - from > MOST_INFLATED) throw foreignIndex('.gzi', 'its size differs');
    const stored = yield [from, to];
    const text = Buffer.allocUnsafeSlow(measureBlocks(stored, blocks, first, after));
    inflateBlocks(stored, text, from);
    return text.subarray(start - blocks.inflated[first], end - blocks.inflated[first]);
  }
}

function measureBlocks(stored: Buffer, blocks: BlockTable, first: number, after: number): number {
  const differs = (): DataError => foreignIndex('.gzi', `the blocks from byte ${blocks.stored[first]} on differ`);
  let size = 0;
  for (let at = 0; at < stored.length; ) {
    const end = at + blockSize(stored, at);
    if (end <= at || end > stored.length || contentSize(stored, end) > MAX_BLOCK_SIZE) throw differs();
    size += contentSize(stored, end);
    at = end;
  }
  const expected = after < blocks.inflated.length ? blocks.inflated[after] - blocks.inflated[first] : size;
  if (size !== expected || size > MOST_INFLATED) throw differs();
  return size;
}

function joinLines(text: Buffer, { lineBases, lineBytes }: FaiEntry, start: number, count: number): Buffer | undefined {
  const bases = new ByteWriter(Buffer.allocUnsafeSlow(count));
  const view = viewOf(text);
  for (let at = 0, left = lineBases - (start % lineBases); ; left = lineBases) {
    const end = Math.min(at + left, text.length);
    if (copyBases(view, at, end, bases) !== end) return undefined;
    if (end === text.length) return bases.written();
    at = end + lineBytes - lineBases;
    if (text[end] > 32 || text[at - 1] !== 10) return undefined;
  }
}

function foreignIndex(extension: string, evidence: string): DataError {
  return new DataError(
    `its ${extension} index belongs to other data, or the file is damaged: ${evidence}. Run \`lociflow index\` on it again`,
  );
}
