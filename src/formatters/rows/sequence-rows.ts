import { DataError, quote } from '../../model/errors.js';
import { SequenceBuilder } from '../../model/sequence/build.js';
import type { SequenceFields } from '../../model/sequence/fields.js';
import { Sequence, type SequenceHeader } from '../../model/sequence/sequence.js';
import { encodeText } from '../../model/text.js';
import { textToQualities } from './alignment-text.js';
import { fromPortable, portableText, toPortable } from './portable-text.js';
import { asInteger, asText, ifPresent, isAbsent, type Row, type RowCodec, wrongField } from './row.js';
import { applySpelling } from './spelling.js';

/** The one title that its fields would spell in another way has a space and then a tab after the name. */
const SPACE_BEFORE_TAB = /^([^ \t]*) \t/;

export class SequenceRowCodec implements RowCodec<Sequence> {
  readonly fields = [
    ...['name', 'description', 'sequence', 'qualities', 'mate', 'lineWidth', 'partStart', 'isContinued'],
    'spelling',
  ];
  /** The last record, if it is a part that the next row must continue. */
  private unfinished: Sequence | undefined;

  constructor(private readonly header: SequenceHeader) {}

  toRow(record: Sequence): Row {
    const { description, bytes } = record;
    const row: Row = {
      name: toPortable(record.name),
      description: description === undefined ? null : toPortable(description),
      sequence: record.sequence,
      qualities: record.qualityLetters?.toString('latin1') ?? null,
    };
    for (const [name, mark] of Object.entries(record.marks)) if (mark !== undefined) row[name] = mark;
    if (description?.startsWith('\t') && bytes[record.nameEnd] === 32) {
      row.spelling = { 0: portableText(bytes, record.offset + 1, record.titleEnd) };
    }
    return row;
  }

  fromRow(row: Row): Sequence {
    const fields = toFields(row);
    const before = this.unfinished;
    if (before !== undefined && (!fields.partStart || fields.name !== before.name)) this.finish();
    if (before === undefined && fields.partStart) {
      throw new DataError(`a part of ${quote(fields.name)} comes without the part before it`);
    }
    // A tool may have changed the length of the parts before.
    const partStart = before && before.partStart + before.sequenceLength;
    const record = Sequence.create(this.header, { ...fields, partStart });
    this.unfinished = record.isContinued ? record : undefined;
    return isAbsent(row.spelling) ? record : this.respell(record, row.spelling);
  }

  finish(): void {
    if (this.unfinished === undefined) return;
    throw new DataError(`truncated: the part of ${quote(this.unfinished.name)} that isContinued promises is missing`);
  }

  private respell(record: Sequence, spelling: unknown): Sequence {
    const plain = portableText(record.bytes, record.offset + 1, record.titleEnd);
    const isSame = (columns: readonly string[]): boolean =>
      columns.join('\t').replace(SPACE_BEFORE_TAB, '$1\t') === plain;
    const title = applySpelling(plain.split('\t'), spelling, isSame)?.join('\t');
    if (title === undefined) return record;
    const { bases, qualityLetters, marks } = record;
    return new SequenceBuilder(this.header, 0).build(encodeText(fromPortable(title)), bases, qualityLetters, marks);
  }
}

const asTitleText = (value: unknown, name: string): string => fromPortable(asText(value, name, /\n/));

function toFields(row: Row): SequenceFields {
  const qualities = ifPresent(row.qualities, 'qualities', asText);
  const isContinued = row.isContinued ?? false;
  if (typeof isContinued !== 'boolean') throw wrongField('isContinued', isContinued, 'true or false');
  return {
    name: asTitleText(row.name, 'name'),
    description: ifPresent(row.description, 'description', asTitleText),
    sequence: asText(row.sequence, 'sequence'),
    qualities: qualities === undefined ? undefined : textToQualities(qualities),
    mate: ifPresent(row.mate, 'mate', asInteger) as SequenceFields['mate'],
    lineWidth: ifPresent(row.lineWidth, 'lineWidth', asInteger),
    partStart: ifPresent(row.partStart, 'partStart', asInteger),
    isContinued,
  };
}
