import { type Alignment, AlignmentHeader } from '../../model/alignment/alignment.js';
import { isContigLine, parseHeaderFields } from '../../model/alignment/header-lines.js';
import type { ByteWriter } from '../../model/byte-writer.js';
import { DataError, LimitError, quote } from '../../model/errors.js';
import { checkLimit, MAX_CONTIGS, MAX_HEADER_BYTES } from '../../model/limits.js';
import type { Header } from '../../model/record.js';
import { decodeText } from '../../model/text.js';
import type { ParsedHeader } from '../format.js';
import { BAM_MAGIC } from './constants.js';

const MAX_CONTIG_LENGTH = 2 ** 32 - 1;
const NEWLINE = 10;

interface ListedContig {
  readonly name: string;
  readonly length: number;
}

/** Each reader of a file parses its header, on each thread, and one of many contigs takes tens of MB. */
let latest: WeakRef<AlignmentHeader> | undefined;
const sources = new WeakMap<AlignmentHeader, Buffer>();

export function readBamHeader(bytes: Buffer): ParsedHeader<Alignment> | undefined {
  const size = measureHeader(bytes);
  if (size === undefined) return undefined;
  const source = bytes.subarray(0, size);
  const known = latest?.deref();
  if (known !== undefined && sources.get(known)?.equals(source)) return { header: known, size };
  const header = parseHeader(source);
  latest = new WeakRef(header);
  sources.set(header, Buffer.from(source));
  return { header, size };
}

function measureHeader(bytes: Buffer): number | undefined {
  if (!BAM_MAGIC.startsWith(bytes.toString('latin1', 0, 4))) throw new DataError('not BAM: its first bytes are wrong');
  if (bytes.length < 8) return undefined;
  const textEnd = 8 + bytes.readUInt32LE(4);
  checkLimit('the size of the header', textEnd, MAX_HEADER_BYTES);
  if (bytes.length < textEnd + 4) return undefined;
  const count = bytes.readUInt32LE(textEnd);
  checkLimit('the number of contigs', count, MAX_CONTIGS);
  let size = textEnd + 4;
  for (let number = 1; number <= count; number++) {
    if (bytes.length < size + 4) return undefined;
    const nameEnd = size + 4 + bytes.readUInt32LE(size);
    checkLimit('the size of the header', nameEnd, MAX_HEADER_BYTES);
    if (bytes.length < nameEnd + 4) return undefined;
    if (nameEnd <= size + 5) throw new DataError(`contig ${number} has no name`);
    size = nameEnd + 4;
  }
  return size;
}

function parseHeader(bytes: Buffer): AlignmentHeader {
  const textEnd = 8 + bytes.readUInt32LE(4);
  const [text] = decodeText(bytes, 8, textEnd).split('\0', 1);
  const lines = text.split(text.includes('\r') ? /\r?\n/ : '\n').filter((line) => line !== '');
  const list = bytes.subarray(textEnd + 4);
  return new AlignmentHeader(declaresAll(lines, list) ? lines : withListedContigs(lines, [...listContigs(list)]));
}

function* listContigs(list: Buffer): Generator<ListedContig> {
  for (let at = 0; at < list.length; ) {
    const nameEnd = at + 4 + list.readUInt32LE(at);
    yield { name: decodeText(list, at + 4, nameEnd - 1), length: list.readUInt32LE(nameEnd) };
    at = nameEnd + 4;
  }
}

function declaresAll(lines: readonly string[], list: Buffer): boolean {
  const declared = lines.filter(isContigLine);
  let count = 0;
  for (const contig of listContigs(list)) if (!declares(declared[count++], contig)) return false;
  return count === declared.length;
}

function declares(line: string | undefined, { name, length }: ListedContig): line is string {
  const { SN, LN } = parseHeaderFields(line ?? '');
  return SN === name && Number(LN) === length;
}

/** Records refer to the binary list, so it wins where the text lacks `@SQ` lines or differs. */
function withListedContigs(lines: readonly string[], contigs: readonly ListedContig[]): string[] {
  const byName = new Map(lines.filter(isContigLine).map((line) => [parseHeaderFields(line).SN, line]));
  const listed = contigs.map((contig) => {
    const line = byName.get(contig.name);
    return declares(line, contig) ? line : `@SQ\tSN:${contig.name}\tLN:${contig.length}`;
  });
  const others = lines.filter((line) => !isContigLine(line));
  const at = others[0]?.startsWith('@HD') ? 1 : 0;
  return [...others.slice(0, at), ...listed, ...others.slice(at)];
}

export function writeBamHeader({ lines, dictionary }: Header, output: ByteWriter): void {
  const writeSized = (texts: readonly string[], terminator: number): void => {
    output.int32(0);
    const start = output.length;
    for (const text of texts) {
      output.text(text);
      output.byte(terminator);
    }
    output.view.setInt32(start - 4, output.length - start, true);
  };
  // Growing by steps would leave as much memory again behind.
  output.reserve(2 * lines.reduce((size, line) => size + line.length + 1, 0));
  output.text(BAM_MAGIC);
  writeSized(lines, NEWLINE);
  output.int32(dictionary.size);
  for (const { name, length = 0 } of dictionary.contigs) {
    if (length > MAX_CONTIG_LENGTH)
      throw new LimitError(`contig ${quote(name)} is longer than the 4 Gb that BAM holds`);
    writeSized([name], 0);
    output.int32(length);
  }
}
