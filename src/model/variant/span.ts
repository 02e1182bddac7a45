import { parseInteger } from '../numbers.js';
import { Column, columnEnd, findInfoKey, infoValueEnd, skipColumns } from './columns.js';
import { splitInfo } from './values.js';

const LESS_THAN = 60;
// An insertion's SVLEN is of the new sequence, and covers no reference.
const SPANS_REFERENCE = /^<(?:DEL|DUP|CNV|INV)[:>]/;
const REFERENCE_BLOCK = /^<(?:\*|NON_REF)>$/;

/** The end of a VCF line's span: the furthest of REF, INFO/END, a symbolic allele's SVLEN and a reference block's LEN. */
export function findSpanEnd(bytes: Buffer, offset: number, limit: number, position: number): number {
  const referenceAt = skipColumns(bytes, offset, limit, Column.reference);
  const referenceEnd = columnEnd(bytes, referenceAt, limit);
  let end = position - 1 + Math.max(1, referenceEnd - referenceAt);
  let isSymbolic = false;
  const alternatesEnd = columnEnd(bytes, referenceEnd + 1, limit);
  for (let at = referenceEnd + 1; at < alternatesEnd; at++) isSymbolic ||= bytes[at] === LESS_THAN;
  const keyEnd = findInfoKey(bytes, skipColumns(bytes, alternatesEnd + 1, limit, 2), limit, 'END');
  if (keyEnd >= 0) end = Math.max(end, parseInteger(bytes, keyEnd + 1, infoValueEnd(bytes, keyEnd, limit)) || 0);
  if (!isSymbolic) return end;
  const formatEnd = skipColumns(bytes, alternatesEnd + 1, limit, Column.firstSample - Column.quality);
  if (!bytes.toString('latin1', alternatesEnd, formatEnd).includes('LEN')) return end;
  return Math.max(end, symbolicEnd(bytes.toString('latin1', offset, limit).split('\t'), position));
}

function symbolicEnd(columns: readonly string[], position: number): number {
  const alternates = columns[Column.alternates].split(',');
  const lengths = new Map(splitInfo(columns[Column.info])).get('SVLEN')?.split(',') ?? [];
  let end = 0;
  alternates.forEach((allele, index) => {
    if (SPANS_REFERENCE.test(allele)) end = Math.max(end, position + Math.abs(wholeNumber(lengths[index])));
  });
  const lengthAt = columns[Column.format]?.split(':').indexOf('LEN') ?? -1;
  if (lengthAt < 0 || !alternates.some((allele) => REFERENCE_BLOCK.test(allele))) return end;
  for (const sample of columns.slice(Column.firstSample)) {
    end = Math.max(end, position - 1 + wholeNumber(sample.split(':')[lengthAt]));
  }
  return end;
}

function wholeNumber(text: string | undefined): number {
  return Number.isSafeInteger(Number(text)) ? Number(text) : 0;
}
