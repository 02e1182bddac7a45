import type { Alignment } from '../../model/alignment/alignment.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { SequenceDictionary } from '../../model/dictionary.js';
import { DataError } from '../../model/errors.js';
import type { FeatureFields } from '../../model/feature/build.js';
import { Feature, FeatureHeader } from '../../model/feature/feature.js';
import type { FeatureFormat } from '../../model/feature/layout.js';
import type { GenomicRecord, Header, Placed } from '../../model/record.js';
import { formatRegion } from '../../model/region.js';
import type { Variant } from '../../model/variant/variant.js';
import type { Warn } from '../../model/warnings.js';
import type { Conversion } from '../format.js';
import { toGff3Attributes, toGtfAttributes } from './convert-attributes.js';
import { hasSpan } from './has-span.js';
import { writeReadAsBed6 } from './read-as-bed.js';

const BED_FAMILY: readonly string[] = ['bed', 'bedgraph', 'narrowpeak'];
const READ_HEADER = new FeatureHeader();

/** Turns records with positions into features. An interval list takes its header from `dictionary`. */
export function convertToFeatures(
  from: Header,
  format: FeatureFormat,
  warn: Warn,
  dictionary: SequenceDictionary = from.dictionary,
): Conversion<GenomicRecord, Feature> | undefined {
  if (from.kind === 'sequence' || from.kind === 'line') return undefined;
  const header = new FeatureHeader(format, headerLines(format, dictionary));
  if (format === 'interval-list' && dictionary.size === 0) {
    warn('the interval list has no @SQ lines, which Picard needs. Give the reference to `lociflow view` with -T');
  }
  const isReads = from.kind === 'alignment';
  const convert = chooseConverter(isReads ? READ_HEADER : from, header);
  return {
    header,
    apply: (records) => (isReads ? readsToBed(records.filter(hasSpan)) : (records as Placed[])).map(convert),
  };
}

function headerLines(format: FeatureFormat, { contigs }: SequenceDictionary): string[] {
  if (format === 'gff3') return ['##gff-version 3'];
  if (format !== 'interval-list') return [];
  const known = contigs.filter(({ length }) => length !== undefined);
  return [
    '@HD\tVN:1.6',
    ...known.map(({ name, length, md5 }) => `@SQ\tSN:${name}\tLN:${length}${md5 ? `\tM5:${md5}` : ''}`),
  ];
}

function chooseConverter(from: Header, header: FeatureHeader): (record: Placed) => Feature {
  const format = header.textFormat;
  const isFromBed = BED_FAMILY.includes(from.textFormat);
  return (record) => {
    const { bytes, offset, limit } = record;
    if (isFromBed && (format === 'bed' || (format === 'narrowpeak' && isPeak(record as Feature)))) {
      return header.view(bytes, offset, limit);
    }
    const fields = describe(record);
    if (format === 'bedgraph' && fields.score === undefined) {
      throw new DataError(
        `the record at ${formatRegion(fields)} has no score to be its bedGraph value. Write BED instead`,
      );
    }
    if (format === 'bed') return withSixColumns(header, fields);
    if (format !== 'gff3' && format !== 'gtf') return Feature.create(header, fields);
    const annotation =
      record instanceof Feature && record.header.layout.columns.attributes ? record.toFields() : fields;
    const attributes = format === 'gtf' ? toGtfAttributes(annotation) : toGff3Attributes(annotation);
    return Feature.create(header, { ...annotation, name: undefined, attributes });
  };
}

/** Whether a BED line has narrowPeak's columns already, as one that came through a pipe does. */
function isPeak({ columns }: Feature): boolean {
  return columns.length === 10 && columns.slice(6).every((text) => !Number.isNaN(Number(text)));
}

/** All lines of a BED must have as many columns, whether or not their features have strands. */
function withSixColumns(header: FeatureHeader, fields: FeatureFields): Feature {
  return Feature.create(header, { ...fields, strand: fields.strand ?? '.' });
}

function describe(record: Placed): FeatureFields {
  const span = { contig: record.contig, start: record.start, end: record.end };
  if (record instanceof Feature) return { ...span, name: record.name, score: record.score, strand: record.strand };
  const { ids, quality } = record as Variant;
  return { ...span, name: ids.join(';') || undefined, score: quality };
}

function readsToBed(reads: readonly Placed[]): Feature[] {
  const output = new ByteWriter(64 * reads.length);
  const ends = reads.map((read) => {
    writeReadAsBed6(read as Placed<Alignment>, output);
    return output.length;
  });
  return ends.map((end, index) => READ_HEADER.view(output.bytes, ends[index - 1] ?? 0, end));
}
