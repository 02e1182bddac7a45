import type { Alignment, AlignmentHeader } from '../../model/alignment/alignment.js';
import { NAME_AT, NAME_SIZE_AT } from '../../model/alignment/layout.js';
import { damagedTag } from '../../model/alignment/tags.js';
import { type ByteWriter, copyBytes } from '../../model/byte-writer.js';
import { quote } from '../../model/errors.js';
import { formatFloat } from '../../model/numbers.js';
import { decodeText, encodeText } from '../../model/text.js';
import type { Boundaries, Encoder, FramedInFormatter } from '../format.js';
import { NEWLINE } from '../text-lines.js';
import { type FormatHost, SPARE_ROOM, samCodec } from './codec.js';

/** Records go to the codec in runs that fit the processor's cache. */
const RUN_SIZE = 64 * 1024;
const MOST_BYTES_PER_CHARACTER = 3;

class SamEncoder implements Encoder<Alignment>, FormatHost {
  private header: AlignmentHeader | undefined;
  private readonly longestNames = new WeakMap<AlignmentHeader, number>();

  encode(record: Alignment, output: ByteWriter): void {
    this.encodeAll([record], output);
  }

  encodeAll(records: readonly Alignment[], output: ByteWriter, boundaries?: Boundaries): void {
    for (let next = 0; next < records.length; ) {
      const start = output.length;
      const { samLine } = records[next];
      if (samLine === undefined) {
        next = this.formatRun(records, next, output);
      } else {
        output.copy(samLine.bytes, samLine.offset, samLine.limit);
        output.byte(NEWLINE);
        next++;
      }
      boundaries?.add(start, output.length);
    }
  }

  /** Formats the record at `first` and those that follow it in memory. Returns the index after them. */
  private formatRun(records: readonly Alignment[], first: number, output: ByteWriter): number {
    const { header, bytes, offset, longCigarTag } = records[first];
    const after = longCigarTag < 0 ? findRunEnd(records, first) : first + 1;
    const { limit } = records[after - 1];
    const codec = samCodec();
    const { base, exports } = codec;
    const end = base + limit - offset;
    const text = end + SPARE_ROOM;
    codec.reserve(text);
    copyBytes(bytes, offset, limit, codec.bytes, base);
    codec.bytes.writeInt32LE(0, end);
    codec.formatter = this;
    this.header = header;
    exports.forgetContigs(this.longestName(header));
    const textEnd =
      longCigarTag < 0
        ? exports.formatRecords(base, end, text)
        : exports.formatRecord(base, base + longCigarTag - offset, text);
    output.copy(codec.bytes, text, textEnd);
    return after;
  }

  private longestName(header: AlignmentHeader): number {
    let longest = this.longestNames.get(header);
    if (longest === undefined) {
      longest = header.dictionary.contigs.reduce((most, { name }) => Math.max(most, name.length), 0);
      this.longestNames.set(header, longest);
    }
    return longest * MOST_BYTES_PER_CHARACTER;
  }

  writeContigName(contig: number, at: number): number {
    return at + encodeText(this.header?.dictionary.get(contig)?.name ?? '*').copy(samCodec().bytes, at);
  }

  writeFloat(value: number, at: number): number {
    return at + samCodec().bytes.write(formatFloat(value), at, 'latin1');
  }

  failOnTag(record: number, tag: number): never {
    const { bytes } = samCodec();
    const name = decodeText(bytes, record + NAME_AT, record + NAME_AT + bytes[record + NAME_SIZE_AT] - 1);
    throw damagedTag(bytes, tag).at({ place: `read ${quote(name)}` });
  }
}

function findRunEnd(records: readonly Alignment[], first: number): number {
  const { header, bytes, offset } = records[first];
  let { limit } = records[first];
  let next = first + 1;
  for (; next < records.length && limit - offset < RUN_SIZE; next++) {
    const record = records[next];
    const follows = record.offset === limit && record.bytes === bytes && record.header === header;
    if (!follows || record.samLine !== undefined || record.longCigarTag >= 0) break;
    limit = record.limit;
  }
  return next;
}

export const samInFormatter: FramedInFormatter<Alignment> = {
  writeHeader(header, output) {
    for (const line of header.lines) output.text(`${line}\n`);
  },
  createEncoder: () => new SamEncoder(),
};
