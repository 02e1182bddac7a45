import type { Alignment, AlignmentHeader } from '../../model/alignment/alignment.js';
import { copyBytes } from '../../model/byte-writer.js';
import { DataError } from '../../model/errors.js';
import { AlignmentPool, setSamLine } from '../bam/alignment-pool.js';
import type { DecodeContext, Decoder } from '../format.js';
import { findLineEnd, guessLineStart, isBlank, NEWLINE, trimLineEnd } from '../text-lines.js';
import { SPARE_ROOM, samCodec } from './codec.js';
import { SamParseHost } from './parse-host.js';

/** Lines go to the codec in runs that fit the processor's cache. */
const RUN_SIZE = 96 * 1024;
// The shortest line has 20 bytes and makes a record of 38. In a CIGAR or an array, two characters become four bytes.
const MOST_BYTES_PER_CHARACTER = 3;
const NUMBERS_PER_LINE = 3;

const reusable: Alignment[] = [];

export class SamDecoder implements Decoder<Alignment> {
  readonly findEnd = findLineEnd;
  readonly guessStart = guessLineStart;
  private readonly host: SamParseHost;
  private readonly allocate: (size: number) => Buffer;

  private readonly pool: AlignmentPool;
  /** For `decode`, which does not know a record's place in its batch. */
  private readonly freshPool: AlignmentPool;

  constructor(header: AlignmentHeader, context: DecodeContext) {
    this.pool = new AlignmentPool(header, context, reusable);
    this.freshPool = new AlignmentPool(header, {}, []);
    this.host = new SamParseHost(header.dictionary, context);
    this.allocate = context.allocate ?? Buffer.allocUnsafe;
  }

  decode(bytes: Buffer, start: number, end: number): Alignment | undefined {
    const limit = trimLineEnd(bytes, start, end);
    if (isBlank(bytes, start, limit)) return undefined;
    this.freshPool.begin(0);
    const { fault } = this.parse(bytes, start, limit, this.freshPool);
    const [record] = this.freshPool.end();
    if (fault !== undefined) throw fault;
    return record;
  }

  decodeRun(bytes: Buffer, start: number, place: number): { records: Alignment[]; end: number } {
    let end = start;
    this.pool.begin(place);
    for (let limit = lastLineEnd(bytes, end); limit > end; limit = lastLineEnd(bytes, end)) {
      const { reached, fault } = this.parse(bytes, end, limit, this.pool);
      end = reached;
      if (fault !== undefined) break;
    }
    return { records: this.pool.end(), end };
  }

  /** Parses lines up to the first bad one. `limit` is where the last of them ends, without its line end. */
  private parse(
    bytes: Buffer,
    start: number,
    limit: number,
    pool: AlignmentPool,
  ): { reached: number; fault?: DataError } {
    const codec = samCodec();
    const size = limit - start + 1;
    const end = codec.base + size;
    const table = (end + SPARE_ROOM) & ~3;
    const output = table + size + SPARE_ROOM;
    codec.reserve(output + MOST_BYTES_PER_CHARACTER * size + 2 * SPARE_ROOM);
    copyBytes(bytes, start, limit, codec.bytes, codec.base);
    codec.bytes[end - 1] = NEWLINE;
    codec.parser = this.host;
    let fault: DataError | undefined;
    try {
      codec.exports.parseLines(codec.base, end, table, output);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      fault = error;
    }
    const lines = new Int32Array(codec.bytes.buffer, table, NUMBERS_PER_LINE * codec.exports.lineCount());
    const packed = this.allocate(lines.at(-NUMBERS_PER_LINE) ?? 0);
    copyBytes(codec.bytes, output, output + packed.length, packed, 0);
    const count = lines.length / NUMBERS_PER_LINE;
    pool.add(packed, 0, lines, count, NUMBERS_PER_LINE);
    return { reached: keepLines(pool.latest(count), bytes, start, lines), fault };
  }
}

function lastLineEnd(bytes: Buffer, start: number): number {
  return bytes.lastIndexOf(NEWLINE, start + RUN_SIZE);
}

/** Returns where the line after them begins. */
function keepLines(records: readonly Alignment[], bytes: Buffer, start: number, lines: Int32Array): number {
  let line = start;
  for (let index = 0, entry = 0; index < records.length; index++, entry += NUMBERS_PER_LINE) {
    if (lines[entry + 2] > 0) setSamLine(records[index], bytes, line, start + lines[entry + 2]);
    else records[index].samLine = undefined;
    line = start + lines[entry + 1];
  }
  return line;
}
