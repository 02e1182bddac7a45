import { int32At, uint16At } from '../../model/alignment/layout.js';
import * as layout from '../../model/variant/binary/layout.js';
import type { VariantHeader } from '../../model/variant/variant.js';

const cursor = new layout.Cursor();

/** What is wrong with a BCF record's structure. One without a fault can be made into text with no more checks. */
export function findFault(header: VariantHeader, bytes: Buffer, start: number, end: number): string | undefined {
  const { contigs, keys } = header.numbering;
  if (contigs.names[int32At(bytes, start + layout.CONTIG_AT)] === undefined) {
    return 'CHROM is a contig number that the header lacks';
  }
  if (int32At(bytes, start + layout.POSITION_AT) < -1) return 'POS is negative';
  const samplesAt = start + layout.CONTIG_AT + int32At(bytes, start);
  cursor.moveTo(bytes, start + layout.ID_AT);
  return (
    checkAlleles(uint16At(bytes, start + layout.ALLELE_COUNT_AT), samplesAt) ??
    checkFilters(keys.names, samplesAt) ??
    checkFields('INFO', keys.names, uint16At(bytes, start + layout.INFO_COUNT_AT), 1, samplesAt) ??
    checkSamples(header, bytes, start, samplesAt, end)
  );
}

type Names = readonly (string | undefined)[];

function checkAlleles(count: number, limit: number): string | undefined {
  if (count === 0) return 'REF is missing';
  for (let index = 0; index <= count; index++) {
    cursor.skip();
    const isText = cursor.type === layout.Type.character || cursor.count === 0;
    if (!(isText && cursor.at < limit)) return `${['ID', 'REF'][index] ?? 'ALT'} is corrupt`;
  }
  return undefined;
}

function checkFilters(names: Names, limit: number): string | undefined {
  cursor.open();
  const { bytes, type, count } = cursor;
  if (!(cursor.at + cursor.size <= limit) || (count > 0 && !layout.isIntegerType(type))) return 'FILTER is corrupt';
  for (let index = 0; index < count; index++, cursor.at += layout.TYPE_SIZES[type]) {
    if (names[layout.integerAt(bytes, cursor.at, type)] === undefined)
      return 'FILTER has a number that the header lacks';
  }
  return undefined;
}

function checkFields(column: string, names: Names, count: number, rows: number, limit: number): string | undefined {
  for (let index = 0; index < count; index++) {
    const name = names[cursor.integer()];
    if (name === undefined) return `${column} has a key that the header lacks`;
    cursor.open();
    cursor.at += cursor.size * rows;
    if (!(cursor.at <= limit)) return `${column}/${name} is corrupt`;
  }
  return undefined;
}

function checkSamples(
  header: VariantHeader,
  bytes: Buffer,
  start: number,
  at: number,
  end: number,
): string | undefined {
  const fieldCount = bytes[start + layout.FORMAT_COUNT_AT];
  const sampleCount = int32At(bytes, start + layout.SAMPLE_COUNT_AT) & 0xffffff;
  if (fieldCount > 0 && sampleCount !== header.samples.length) {
    return `the record has ${sampleCount} samples, but the header has ${header.samples.length}`;
  }
  cursor.at = at;
  return checkFields('FORMAT', header.numbering.keys.names, sampleCount === 0 ? 0 : fieldCount, sampleCount, end);
}
