import type { ByteWriter } from '../../model/byte-writer.js';
import { DataError } from '../../model/errors.js';
import { checkLimit, MAX_HEADER_BYTES } from '../../model/limits.js';
import { decodeText, encodeText } from '../../model/text.js';
import { Numbering } from '../../model/variant/binary/numbering.js';
import { withoutIndex } from '../../model/variant/header-line.js';
import type { Variant, VariantHeader } from '../../model/variant/variant.js';
import type { DecodeContext, ParsedHeader } from '../format.js';
import { toVariantHeader } from '../vcf/header.js';

const BCF_MAGIC = 'BCF\x02\x02';

const TEXT_AT = BCF_MAGIC.length + 4;
const PASS_LINE = '##FILTER=<ID=PASS,Description="All filters passed">';

export function readBcfHeader(bytes: Buffer, context: DecodeContext): ParsedHeader<Variant> | undefined {
  if (!'BCF'.startsWith(bytes.toString('latin1', 0, 3))) throw new DataError('not BCF: its first bytes are wrong');
  if (bytes.length < TEXT_AT) return undefined;
  if (bytes.toString('latin1', 0, BCF_MAGIC.length) !== BCF_MAGIC) {
    throw new DataError('only version 2.2 of BCF is read. Convert the file to VCF with the program that wrote it');
  }
  const size = TEXT_AT + bytes.readUInt32LE(BCF_MAGIC.length);
  checkLimit('the size of the header', size, MAX_HEADER_BYTES);
  if (bytes.length < size) return undefined;
  const [text] = decodeText(bytes, TEXT_AT, size).split('\0', 1);
  const lines = text.split(/\r?\n/).filter((line) => line !== '');
  // The IDX fields stay only where the order of the lines would give other numbers.
  const plain = lines.map(withoutIndex);
  const isImplied = new Numbering(plain).includes(new Numbering(lines));
  return { header: toVariantHeader(isImplied ? plain : lines, context), size };
}

export function writeBcfHeader(header: VariantHeader, output: ByteWriter): void {
  checkLimit('the number of samples in BCF', header.samples.length, 2 ** 24 - 1);
  const hasPass = header.entries('FILTER').some(({ ID }) => ID === 'PASS');
  const lines = hasPass ? header.lines : [header.lines[0], PASS_LINE, ...header.lines.slice(1)];
  const text = encodeText(`${lines.map((line) => header.numbering.withIndex(line)).join('\n')}\n\0`);
  output.text(BCF_MAGIC);
  output.int32(text.length);
  output.copy(text);
}
