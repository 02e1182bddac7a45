import type { Alignment } from '../../model/alignment/alignment.js';
import { int32At } from '../../model/alignment/layout.js';
import { viewOf } from '../../model/byte-writer.js';
import type { GenomicRecord, Header, StoredBytes } from '../../model/record.js';
import type { Variant, VariantHeader } from '../../model/variant/variant.js';
import { defineKernel } from '../kernels/kernel.js';
import { createKeyWriter, type KeyOptions } from './keys.js';

// While it is sorted a record is an entry of bytes: three offsets from the entry's start (where the entry, its key
// and its record end), the key, the record, and for a read that came from SAM its line.

export const KEY_AT = 12;

export function entryEnd(bytes: Uint8Array, at: number): number {
  return at + int32At(bytes, at);
}

export function keyEnd(bytes: Uint8Array, at: number): number {
  return at + int32At(bytes, at + 4);
}

export function recordEnd(bytes: Uint8Array, at: number): number {
  return at + int32At(bytes, at + 8);
}

export interface EntryOptions extends KeyOptions {
  readonly keepsSpelling: boolean;
}

export const entryKernel = defineKernel<EntryOptions, GenomicRecord, void>(
  import.meta.url,
  'sortEntries',
  (options, header) => {
    const writeKey = createKeyWriter(header, options);
    const storedForm = createStoredForm(header);
    const keepsLines = options.keepsSpelling && header.kind === 'alignment';
    return (records, output) => {
      let source = output.bytes;
      let { view } = output;
      for (const record of records) {
        const start = output.length;
        output.reserve(KEY_AT);
        output.length += KEY_AT;
        writeKey(record, output);
        output.view.setInt32(start + 4, output.length - start, true);
        const { bytes, offset, limit } = storedForm(record);
        if (bytes !== source) {
          source = bytes;
          view = viewOf(bytes);
        }
        output.copyFrom(view, offset, limit);
        output.view.setInt32(start + 8, output.length - start, true);
        const line = keepsLines ? (record as Alignment).samLine : undefined;
        if (line !== undefined) output.copy(line.bytes, line.offset, line.limit);
        output.view.setInt32(start, output.length - start, true);
      }
    };
  },
);

/** A BCF record's own bytes are exact, but their numbers have meaning only under a header that numbers alike. */
function createStoredForm(header: Header): (record: GenomicRecord) => StoredBytes {
  const numberedAlike = new WeakMap<Header, boolean>([[header, true]]);
  return (record) => {
    const { stored } = record;
    if (stored === undefined) return record;
    const [variant, target] = [record as Variant, header as VariantHeader];
    if (!numberedAlike.has(variant.header))
      numberedAlike.set(variant.header, target.numbering.includes(variant.header.numbering));
    if (numberedAlike.get(variant.header)) return stored;
    const moved = variant.withColumns(variant.columns(), target);
    return moved.stored ?? moved;
  };
}

/** Compares the keys of two entries, which agree in their first `depth` bytes. */
export function compareEntries(
  first: Uint8Array,
  firstAt: number,
  second: Uint8Array,
  secondAt: number,
  depth: number,
): number {
  const size = int32At(first, firstAt + 4);
  for (let offset = KEY_AT + depth; offset < size; offset++) {
    const difference = first[firstAt + offset] - second[secondAt + offset];
    if (difference !== 0) return difference;
  }
  return 0;
}
