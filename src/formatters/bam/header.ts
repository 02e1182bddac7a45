import type { Alignment } from '../../model/alignment/alignment.js';
import { AlignmentHeader, parseHeaderFields } from '../../model/alignment/header.js';
import type { ByteWriter } from '../../model/byte-writer.js';
import { DataError, LimitError, quote } from '../../model/errors.js';
import { checkLimit, MAX_CONTIGS, MAX_HEADER_BYTES } from '../../model/limits.js';
import type { Header } from '../../model/record.js';
import { decodeText, encodeText } from '../../model/text.js';
import type { ParsedHeader } from '../format.js';
import { BAM_MAGIC } from './format.js';

const MAX_CONTIG_LENGTH = 2 ** 32 - 1;

interface ListedContig {
  readonly name: string;
  readonly length: number;
}

export function readBamHeader(bytes: Buffer): ParsedHeader<Alignment> | undefined {
  if (!BAM_MAGIC.startsWith(bytes.toString('latin1', 0, 4))) throw new DataError('not BAM: its first bytes are wrong');
  if (bytes.length < 8) return undefined;
  const textEnd = 8 + bytes.readUInt32LE(4);
  checkLimit('the size of the header', textEnd, MAX_HEADER_BYTES);
  if (bytes.length < textEnd + 4) return undefined;
  const count = bytes.readUInt32LE(textEnd);
  checkLimit('the number of contigs', count, MAX_CONTIGS);
  const contigs: ListedContig[] = [];
  let size = textEnd + 4;
  while (contigs.length < count) {
    if (bytes.length < size + 4) return undefined;
    const nameEnd = size + 4 + bytes.readUInt32LE(size);
    checkLimit('the size of the header', nameEnd, MAX_HEADER_BYTES);
    if (bytes.length < nameEnd + 4) return undefined;
    if (nameEnd <= size + 5) throw new DataError(`contig ${contigs.length + 1} has no name`);
    contigs.push({ name: decodeText(bytes, size + 4, nameEnd - 1), length: bytes.readUInt32LE(nameEnd) });
    size = nameEnd + 4;
  }
  const [text] = decodeText(bytes, 8, textEnd).split('\0', 1);
  const lines = text.split(/\r?\n/).filter((line) => line !== '');
  return { header: new AlignmentHeader(withListedContigs(lines, contigs)), size };
}

/** Records refer to the binary list, so it wins where the text lacks `@SQ` lines or differs. */
function withListedContigs(lines: string[], contigs: readonly ListedContig[]): string[] {
  const isContig = (line: string): boolean => line.startsWith('@SQ\t');
  const declared = lines.filter(isContig).map((line) => ({ line, fields: parseHeaderFields(line) }));
  const agrees = (entry: (typeof declared)[number] | undefined, { name, length }: ListedContig): boolean =>
    entry?.fields.SN === name && Number(entry.fields.LN) === length;
  if (declared.length === contigs.length && contigs.every((contig, at) => agrees(declared[at], contig))) return lines;
  const byName = new Map(declared.map((entry) => [entry.fields.SN, entry]));
  const listed = contigs.map((contig) => {
    const entry = byName.get(contig.name);
    return entry && agrees(entry, contig) ? entry.line : `@SQ\tSN:${contig.name}\tLN:${contig.length}`;
  });
  const others = lines.filter((line) => !isContig(line));
  const at = others[0]?.startsWith('@HD') ? 1 : 0;
  return [...others.slice(0, at), ...listed, ...others.slice(at)];
}

export function writeBamHeader({ lines, dictionary }: Header, output: ByteWriter): void {
  const writeSized = (text: string): void => {
    const bytes = encodeText(text);
    output.int32(bytes.length);
    output.copy(bytes);
  };
  output.text(BAM_MAGIC);
  writeSized(lines.map((line) => `${line}\n`).join(''));
  output.int32(dictionary.size);
  for (const { name, length = 0 } of dictionary.contigs) {
    if (length > MAX_CONTIG_LENGTH)
      throw new LimitError(`contig ${quote(name)} is longer than the 4 Gb that BAM holds`);
    writeSized(`${name}\0`);
    output.int32(length);
  }
}
