import type { Alignment } from '../../model/alignment/alignment.js';
import type { AlignmentHeader } from '../../model/alignment/header.js';
import { copyBytes } from '../../model/byte-writer.js';
import { DataError } from '../../model/errors.js';
import { AlignmentSupply, setSamLine } from '../bam/alignment-supply.js';
import type { DecodeContext, Decoder } from '../format.js';
import { findLineEnd, guessLineStart, isBlank, NEWLINE, trimLineEnd } from '../text-lines.js';
import { SPARE_ROOM, samCodec } from './codec.js';
import { SamParseHost } from './parse-host.js';

/** Lines go to the codec in runs that fit the processor's cache. */
const RUN_SIZE = 96 * 1024;
// The shortest line has 20 bytes and makes a record of 38. In a CIGAR or an array, two characters become four bytes.
const MOST_BYTES_PER_CHARACTER = 3;
const NUMBERS_PER_LINE = 3;

export class SamDecoder implements Decoder<Alignment> {
  readonly findEnd = findLineEnd;
  readonly guessStart = guessLineStart;
  private readonly host: SamParseHost;
  private readonly allocate: (size: number) => Buffer;

  private readonly supply: AlignmentSupply;
  /** For `decode`, which does not know a record's place in its batch. */
  private readonly freshSupply: AlignmentSupply;

  constructor(header: AlignmentHeader, context: DecodeContext) {
    this.supply = new AlignmentSupply(header, context);
    this.freshSupply = new AlignmentSupply(header, {});
    this.host = new SamParseHost(header.dictionary, context);
    this.allocate = context.allocate ?? Buffer.allocUnsafe;
  }

  decode(bytes: Buffer, start: number, end: number): Alignment | undefined {
    const limit = trimLineEnd(bytes, start, end);
    if (isBlank(bytes, start, limit)) return undefined;
    const records: Alignment[] = [];
    const { fault } = this.parse(bytes, start, limit, records, this.freshSupply);
    if (fault !== undefined) throw fault;
    return records[0];
  }

  decodeRun(bytes: Buffer, start: number, records: Alignment[]): number {
    for (let at = start; ; ) {
      const limit = bytes.lastIndexOf(NEWLINE, at + RUN_SIZE);
      if (limit <= at) return at;
      const { reached, fault } = this.parse(bytes, at, limit, records, this.supply);
      if (fault !== undefined) return reached;
      at = reached;
    }
  }

  /** Parses lines up to the first bad one. `limit` is where the last of them ends, without its line end. */
  private parse(
    bytes: Buffer,
    start: number,
    limit: number,
    records: Alignment[],
    supply: AlignmentSupply,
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
    let line = start;
    for (let entry = 0, offset = 0; entry < lines.length; entry += NUMBERS_PER_LINE) {
      const record = supply.take(records.length, packed, offset, lines[entry]);
      if (lines[entry + 2] > 0) setSamLine(record, bytes, line, start + lines[entry + 2]);
      else record.samLine = undefined;
      records.push(record);
      offset = lines[entry];
      line = start + lines[entry + 1];
    }
    return { reached: line, fault };
  }
}
