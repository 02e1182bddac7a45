import type { ByteWriter } from '../../byte-writer.js';
import { DataError, quote } from '../../errors.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../limits.js';
import type { StoredBytes } from '../../record.js';
import type { Region } from '../../region.js';
import type { Warn } from '../../warnings.js';
import { Column, columnEnd, itemEnd, skipColumns } from '../columns.js';
import type { Declarations, FieldDefinition } from '../declarations.js';
import { filterNames, formatKeys, visitInfo } from '../names.js';
import { FormatField } from './format-field.js';
import * as layout from './layout.js';
import { NumberRows, parseFloatBits, writeString, writeType, writeTypedInteger } from './pack-values.js';

const [COMMA, DOT, COLON] = Buffer.from(',.:');
const rows = new NumberRows();
const fields: FormatField[] = [];

/** A line's bytes, with the fields that say where it lies. */
interface VcfLine extends StoredBytes, Region {
  readonly position: number;
  readonly reference: string;
}

/** Writes a VCF line as a BCF record with the numbers of `header`. */
export function packVariant(header: Declarations, record: VcfLine, output: ByteWriter, warn?: Warn): void {
  const { bytes, offset, limit, position } = record;
  checkLimit('the end of a BCF record', record.end, layout.HIGHEST_INTEGER);
  const start = output.length;
  output.reserve(layout.ID_AT);
  output.length += layout.CONTIG_AT;
  output.int32(header.numbering.contigs.numbers.get(record.contig) ?? refuseUndeclared('contig', record.contig));
  output.int32(position - 1);
  output.int32(position === 0 ? record.reference.length : record.end - record.start);
  const qualityAt = skipColumns(bytes, offset, limit, Column.quality);
  const qualityEnd = columnEnd(bytes, qualityAt, limit);
  const quality = parseFloatBits(bytes, qualityAt, qualityEnd);
  output.int32(Number.isNaN(quality) ? layout.MISSING_FLOAT : quality);
  output.length = start + layout.ID_AT;
  const alleleCount = packAlleles(bytes, skipColumns(bytes, offset, limit, Column.ids), limit, output);
  const infoAt = columnEnd(bytes, qualityEnd + 1, limit) + 1;
  packFilters(header, filterNames.get(bytes, qualityEnd + 1, infoAt - 1), output);
  const infoEnd = columnEnd(bytes, infoAt, limit);
  const infoCount = packInfo(header, bytes, infoAt, infoEnd, output, warn);
  const samplesAt = output.length;
  const formatCount = header.samples.length === 0 ? 0 : packSamples(header, bytes, infoEnd + 1, limit, output);
  checkLimit('the number of alleles in a BCF record', alleleCount, 0xffff);
  checkLimit('the number of INFO fields in a BCF record', infoCount, 0xffff);
  const { view } = output;
  view.setInt32(start, samplesAt - start - layout.CONTIG_AT, true);
  view.setInt32(start + layout.SAMPLES_SIZE_AT, output.length - samplesAt, true);
  view.setInt32(start + layout.INFO_COUNT_AT, infoCount | (alleleCount << 16), true);
  view.setInt32(start + layout.SAMPLE_COUNT_AT, header.samples.length | (formatCount << 24), true);
}

/** BCF names things by their place in the header, so it can't hold what the header lacks. */
function refuseUndeclared(key: string, name: string): never {
  const remedy = `Add a ##${key} line for it, or write VCF. A BCF file named with -o gets the line, if the name is legal`;
  throw new DataError(`${key} ${quote(name)} is not declared in the header, which BCF needs. ${remedy}`);
}

function isMissing(bytes: Buffer, start: number, end: number): boolean {
  return end === start || (end === start + 1 && bytes[start] === DOT);
}

function packAlleles(bytes: Buffer, idsAt: number, limit: number, output: ByteWriter): number {
  const idsEnd = columnEnd(bytes, idsAt, limit);
  writeString(bytes, idsAt, isMissing(bytes, idsAt, idsEnd) ? idsAt : idsEnd, output);
  const referenceEnd = columnEnd(bytes, idsEnd + 1, limit);
  writeString(bytes, idsEnd + 1, referenceEnd, output);
  const end = columnEnd(bytes, referenceEnd + 1, limit);
  let count = 1;
  if (isMissing(bytes, referenceEnd + 1, end)) return count;
  for (let at = referenceEnd + 1; at <= end; count++) {
    const alleleEnd = itemEnd(bytes, at, end, COMMA);
    writeString(bytes, at, alleleEnd, output);
    at = alleleEnd + 1;
  }
  return count;
}

function packFilters(header: Declarations, names: readonly string[], output: ByteWriter): void {
  if (names.length === 0) {
    writeType(layout.Type.none, 0, output);
    return;
  }
  rows.clear();
  for (const name of names) rows.add(header.numbering.keys.numbers.get(name) ?? refuseUndeclared('FILTER', name));
  rows.endRow();
  rows.write(false, output);
}

function packKey(header: Declarations, column: 'INFO' | 'FORMAT', key: string, output: ByteWriter): FieldDefinition {
  const definition = (column === 'INFO' ? header.info : header.format).get(key) ?? refuseUndeclared(column, key);
  writeTypedInteger(header.numbering.keys.numbers.get(key) as number, output);
  return definition;
}

function isNumeric({ type }: FieldDefinition): boolean {
  return type === 'Integer' || type === 'Float';
}

function packInfo(
  header: Declarations,
  bytes: Buffer,
  start: number,
  limit: number,
  output: ByteWriter,
  warn?: Warn,
): number {
  let count = 0;
  visitInfo(bytes, start, limit, (key, at, end) => {
    const definition = packKey(header, 'INFO', key, output);
    count++;
    if (at > end) writeType(layout.Type.none, 0, output);
    else if (!isNumeric(definition)) writeString(bytes, at, end, output);
    else {
      rows.clear().addList(bytes, at, end, 'INFO', definition, warn);
      rows.endRow();
      rows.write(definition.type === 'Float', output);
    }
  });
  return count;
}

/** BCF stores the samples key by key. They are read in one pass, into a field for each key. */
function packSamples(header: Declarations, bytes: Buffer, start: number, limit: number, output: ByteWriter): number {
  const { version, samples } = header;
  let end = columnEnd(bytes, start, limit);
  const keys = formatKeys.get(bytes, start, end);
  const count = keys.length;
  checkLimit('the number of FORMAT fields in a BCF record', count, 255);
  for (let index = 0; index < count; index++) {
    const definition = header.format.get(keys[index]) ?? refuseUndeclared('FORMAT', keys[index]);
    fields[index] ??= new FormatField(definition);
    fields[index].use(definition);
  }
  for (let left = samples.length; left > 0; left--) {
    let index = 0;
    for (let hasMore = end < limit; hasMore && index < count; hasMore = end < limit && bytes[end] === COLON) {
      end = fields[index++].add(bytes, end + 1, limit, version);
    }
    for (; index < count; index++) fields[index].addDropped(version);
    end = columnEnd(bytes, end, limit);
  }
  for (let index = 0; index < count; index++) {
    checkLimit('the size of a FORMAT field in BCF', fields[index].width * samples.length, MAX_RECORD_BYTES);
    packKey(header, 'FORMAT', keys[index], output);
    fields[index].write(bytes, output);
  }
  return count;
}
