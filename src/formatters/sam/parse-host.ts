import { finishAlignment } from '../../model/alignment/build.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { SequenceDictionary } from '../../model/dictionary.js';
import { DataError, quote } from '../../model/errors.js';
import { decodeText } from '../../model/text.js';
import type { DecodeContext } from '../format.js';
import { type ParseHost, samCodec } from './codec.js';
import * as code from './codes.js';
import { packRareTag } from './rare-tags.js';

const FIELD_NAMES = ['QNAME', 'FLAG', 'RNAME', 'POS', 'MAPQ', 'CIGAR', 'RNEXT', 'PNEXT', 'TLEN', 'SEQ', 'QUAL'];

const REPAIRS: Readonly<Record<number, string>> = {
  [code.POSITION_IS_ZERO]: 'a read with RNAME but POS 0 is taken as unmapped',
  [code.MATE_POSITION_IS_ZERO]: 'a mate with RNEXT but PNEXT 0 is taken as unmapped',
  [code.NAME_IS_EMPTY]: 'a read has an empty QNAME',
  [code.MAPPED_NOWHERE]: 'a mapped read without RNAME or CIGAR is taken as unmapped',
};

/** What the SAM parser asks of JavaScript: names, rare spellings, and the words for warnings and errors. */
export class SamParseHost implements ParseHost {
  private writer = new ByteWriter(0);

  constructor(
    private readonly dictionary: SequenceDictionary,
    private readonly context: DecodeContext,
  ) {}

  findContig(field: number, start: number, end: number): number {
    const name = decodeText(samCodec().bytes, start, end);
    const number = this.dictionary.numberOf(name);
    if (number !== undefined) return number;
    const subject = `${FIELD_NAMES[field]} ${quote(name)}`;
    if (this.dictionary.size === 0) {
      throw new DataError(
        `${subject} has no @SQ header line. Keep the header, as \`samtools view -h\` does, or give the reference with -T`,
      );
    }
    this.context.warn(`${this.context.file}: ${subject} is not in the header, and is taken as unmapped`);
    return -1;
  }

  packRareTag(start: number, end: number, at: number): number {
    const output = this.writerAt(at);
    const fault = packRareTag(output.bytes, start, end, output);
    if (fault !== undefined) throw new DataError(`tag ${quote(decodeText(output.bytes, start, end))} ${fault}`);
    return output.length;
  }

  /** htslib reads FLAG as C does: 0x is hexadecimal, and a leading 0 is octal. */
  packRareFlags(start: number, end: number): number {
    const text = samCodec().bytes.toString('latin1', start, end);
    const flags = Number(/^0x/i.test(text) ? text : `0o${text}`);
    return flags <= 0xffff ? flags : this.fail(code.IS_OUT_OF_RANGE, code.FLAG, start, end, 0xffff);
  }

  finishLongCigar(record: number, end: number, count: number): number {
    const output = this.writerAt(end);
    finishAlignment(output, record, count);
    return output.length;
  }

  warn(repair: number): void {
    this.context.warn(`${this.context.file}: ${REPAIRS[repair]}`);
  }

  fail(fault: number, field: number, start: number, end: number, detail: number): never {
    const name = FIELD_NAMES[field];
    const subject = `${name} ${quote(decodeText(samCodec().bytes, start, end))}`;
    const reasons: Readonly<Record<number, string>> = {
      [code.IS_MISSING]: `${name} is missing: a SAM record has 11 fields, separated by tabs`,
      [code.IS_EMPTY]: `${name} is empty`,
      [code.IS_OUT_OF_RANGE]: `${subject} is not a whole number from ${field === code.TLEN ? -detail - 1 : 0} to ${detail}`,
      [code.IS_INVALID]: `${subject} is not valid`,
      [code.IS_TOO_LONG]: `${subject} is over ${detail} characters long`,
      [code.IS_HEADER_LINE]: 'a header line comes after the first record',
      [code.CIGAR_DISAGREES]: `CIGAR covers ${detail >>> 0} bases but SEQ has ${end - start}`,
      [code.QUAL_DISAGREES]: `QUAL has ${end - start} characters but SEQ has ${detail} bases`,
    };
    throw new DataError(reasons[fault]);
  }

  /** The decoder has reserved room in the codec's memory, so this writer never grows out of it. */
  private writerAt(at: number): ByteWriter {
    const { bytes } = samCodec();
    if (this.writer.bytes !== bytes) this.writer = new ByteWriter(bytes);
    this.writer.length = at;
    return this.writer;
  }
}
