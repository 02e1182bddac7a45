import { Alignment, type AlignmentHeader } from '../../model/alignment/alignment.js';
import { type AlignmentFields, buildAlignment } from '../../model/alignment/build.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { ContigError, quote } from '../../model/errors.js';
import { cigarText, qualitiesToText, textToQualities } from './alignment-text.js';
import { fromPortable, toPortable } from './portable-text.js';
import { asInteger, asList, asText, ifPresent, isAbsent, type Row, type RowCodec } from './row.js';
import { SamSpelling } from './sam-spelling.js';
import { rowToTag, tagToRow } from './tag-rows.js';

const FIELDS = [
  ...['name', 'flags', 'contig', 'start', 'end', 'mappingQuality', 'cigar', 'mateContig', 'mateStart'],
  ...['templateLength', 'sequence', 'qualities', 'tags', 'spelling'],
];

export function alignmentRowCodec(header: AlignmentHeader): RowCodec<Alignment> {
  const spellings = new SamSpelling(header);
  const scratch = new ByteWriter();
  return {
    fields: FIELDS,
    toRow(read) {
      if (read.header !== header) checkContigs(read, header);
      const row = toRow(read);
      const spelling = spellings.find(read);
      if (spelling !== undefined) row.spelling = spelling;
      return row;
    },
    fromRow(row) {
      scratch.clear();
      buildAlignment(scratch, header.dictionary, toFields(row));
      const read = new Alignment(header, Buffer.from(scratch.written()), 0, scratch.length);
      return isAbsent(row.spelling) ? read : spellings.apply(read, row.spelling);
    },
  };
}

/** A read on a contig that the stored header lacks could not be read back. */
function checkContigs({ name, contig, mateContig }: Alignment, { dictionary }: AlignmentHeader): void {
  const unknown = [contig, mateContig].find((one) => one !== undefined && dictionary.numberOf(one) === undefined);
  if (unknown === undefined) return;
  throw new ContigError(`read ${quote(name)} is on ${quote(unknown)}, which the header that was written lacks`);
}

function toRow(read: Alignment): Row {
  const { contig, mateContig, qualities, rawStart } = read;
  return {
    name: toPortable(read.name),
    flags: read.flags,
    contig: contig === undefined ? null : toPortable(contig),
    start: contig === undefined && rawStart === -1 ? null : rawStart,
    end: read.end ?? null,
    mappingQuality: read.mappingQuality,
    cigar: cigarText(read) ?? null,
    mateContig: mateContig === undefined ? null : toPortable(mateContig),
    mateStart: read.mateStart ?? null,
    templateLength: read.templateLength,
    sequence: read.sequence ?? null,
    qualities: qualities === undefined ? null : qualitiesToText(qualities),
    tags: read.tags.map(tagToRow),
  };
}

const asName = (value: unknown, name: string): string => fromPortable(asText(value, name, /[\t\n\0]/));
const asBases = (value: unknown, name: string): string => asText(value, name, /[^A-Za-z=.]/);

function toFields(row: Row): AlignmentFields {
  const qualities = ifPresent(row.qualities, 'qualities', asText);
  const contig = ifPresent(row.contig, 'contig', asName);
  return {
    name: asName(row.name, 'name'),
    flags: asInteger(row.flags, 'flags'),
    contig,
    start: contig === undefined ? ifPresent(row.start, 'start', asInteger) : asInteger(row.start, 'start'),
    mappingQuality: ifPresent(row.mappingQuality, 'mappingQuality', asInteger),
    cigar: ifPresent(row.cigar, 'cigar', asText),
    mateContig: ifPresent(row.mateContig, 'mateContig', asName),
    mateStart: ifPresent(row.mateStart, 'mateStart', asInteger),
    templateLength: ifPresent(row.templateLength, 'templateLength', asInteger),
    sequence: ifPresent(row.sequence, 'sequence', asBases),
    qualities: qualities === undefined ? undefined : textToQualities(qualities),
    tags: asList(row.tags, 'tags').map(rowToTag),
  };
}
