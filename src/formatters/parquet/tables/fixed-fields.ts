import * as layout from '../../../model/alignment/layout.js';
import type { SequenceDictionary } from '../../../model/dictionary.js';
import { ContigError, quote } from '../../../model/errors.js';
import { fromPortable } from '../../rows/portable-text.js';
import type { Column } from '../columns/column.js';
import type { FindColumn } from './alignment-columns.js';

/** A name of four zeros keeps a CIGAR after it on whole words. */
const EMPTY_NAME_SIZE = 4;
export const FIXED_WORDS: number = (layout.NAME_AT + EMPTY_NAME_SIZE) / 4;

/** Where each column of one number goes in a BAM record. */
const OFFSETS = {
  contig: layout.CONTIG_AT,
  start: layout.POSITION_AT,
  mappingQuality: layout.MAPPING_QUALITY_AT,
  flags: layout.FLAGS_AT,
  mateContig: layout.MATE_CONTIG_AT,
  mateStart: layout.MATE_POSITION_AT,
  templateLength: layout.TEMPLATE_LENGTH_AT,
} as const;

/** Words for `count` records, `stride` words apart, each unplaced and with nothing in it. */
export function createBlankRecords(count: number, stride: number): Int32Array {
  const words = new Int32Array(count * stride);
  words[0] = 4 * FIXED_WORDS - 4;
  words[layout.NAME_SIZE_AT / 4] = EMPTY_NAME_SIZE;
  for (const name of ['contig', 'start', 'mateContig', 'mateStart'] as const) words[OFFSETS[name] / 4] = -1;
  for (let filled = stride; filled < words.length; filled *= 2) words.copyWithin(filled, 0, filled);
  return words;
}

/** The fields of one row group that are at fixed places in a BAM record. They are copied a column at a time. */
export class FixedFields {
  private sources: { column: Column; place: number; words: Int32Array }[] = [];

  constructor(find: FindColumn, dictionary: SequenceDictionary) {
    for (const name of Object.keys(OFFSETS) as (keyof typeof OFFSETS)[]) {
      const column = find(name);
      if (column === undefined) continue;
      const isContig = name === 'contig' || name === 'mateContig';
      const values = isContig ? numberContigs(column, dictionary) : (column.numbers as Int32Array);
      const shift = 8 * (OFFSETS[name] % 4);
      const neighbour = name === 'mappingQuality' ? EMPTY_NAME_SIZE : 0;
      const words = shift === 0 ? values : values.map((value) => (value << shift) | neighbour);
      this.sources.push({ column, place: OFFSETS[name] >> 2, words });
    }
  }

  /** Writes the next rows, as many as `entries` has room for. Each call has the same `records`, and no more rows than the last. */
  write(records: Int32Array, stride: number, entries: Int32Array): void {
    for (const { column, place, words } of this.sources) {
      column.take(entries);
      scatter(entries, words, records, place, stride);
    }
    // A column of one value, as `contig` mostly is, now stands in every record.
    this.sources = this.sources.filter(({ column, words }) => column.hasNulls || words.length > 1);
  }
}

function scatter(entries: Int32Array, words: Int32Array, records: Int32Array, place: number, stride: number): void {
  for (let row = 0, at = place; row < entries.length; row++, at += stride) {
    const entry = entries[row];
    records[at] = entry < 0 ? -1 : words[entry];
  }
}

function numberContigs(column: Column, dictionary: SequenceDictionary): Int32Array {
  return Int32Array.from(column.texts(), (text) => {
    const number = dictionary.numberOf(fromPortable(text));
    if (number === undefined) throw new ContigError(`contig ${quote(text)} is not in the header`);
    return number;
  });
}
