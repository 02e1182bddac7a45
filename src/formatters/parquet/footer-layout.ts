import { viewOf } from '../../model/byte-writer.js';
import { readVarInt } from './hyparquet.js';

// A footer is one Thrift structure. As objects, that of a whole genome would take hundreds of megabytes,
// and longer to make than flagstat takes. So it stays as bytes, and each part is parsed when it is needed.

const [STOP, BYTE, BINARY, LIST, STRUCT] = [0, 3, 8, 9, 12];
const LONG_LIST = 15;

/** Where the items of a list of structures begin, and then where the list ends. `at` is its header. */
export interface ListLayout {
  readonly at: number;
  readonly starts: readonly number[];
}

export interface FooterLayout {
  readonly schema: ListLayout;
  readonly groups: ListLayout;
  readonly metadata: ListLayout;
  /** Where each column chunk's description begins, row group after row group. */
  readonly chunks: readonly number[];
  readonly rowCounts: readonly number[];
}

/** For a footer as lociflow writes it, whose checksum has passed. Field numbers are those of parquet.thrift. */
export function findLayout(footer: Buffer): FooterLayout {
  const chunks: number[] = [];
  const rowCounts: number[] = [];
  const lists: ListLayout[] = [];
  const skipGroup = (start: number): number =>
    walkStruct(footer, start, (field, type, at) => {
      if (field === 3) rowCounts.push(readVarInt({ view: viewOf(footer), offset: at }) / 2);
      if (field !== 1) return skipValue(footer, type, at);
      return walkList(footer, at, (chunk) => {
        chunks.push(chunk);
        return skipValue(footer, STRUCT, chunk);
      });
    });
  walkStruct(footer, 0, (field, type, at) => {
    if (type !== LIST) return skipValue(footer, type, at);
    const starts: number[] = [];
    const end = walkList(footer, at, (start) => {
      starts.push(start);
      return field === 4 ? skipGroup(start) : skipValue(footer, STRUCT, start);
    });
    lists[field] = { at, starts: [...starts, end] };
    return end;
  });
  return { schema: lists[2], groups: lists[4], metadata: lists[5], chunks, rowCounts };
}

/** The header of a list of this many structures. */
export function listHeader(count: number): number[] {
  if (count < LONG_LIST) return [(count << 4) | STRUCT];
  const bytes = [(LONG_LIST << 4) | STRUCT];
  for (let rest = count; rest > 0; rest >>>= 7) bytes.push((rest & 0x7f) | (rest > 0x7f ? 0x80 : 0));
  return bytes;
}

// Each of these returns the offset after what it has passed.

function walkStruct(bytes: Buffer, start: number, visit: (field: number, type: number, at: number) => number): number {
  let at = start;
  for (let field = 0; bytes[at] > STOP; at = visit(field, bytes[at] & 15, at + 1)) field += bytes[at] >> 4;
  return at + 1;
}

function walkList(bytes: Buffer, start: number, visit: (at: number) => number): number {
  const reader = { view: viewOf(bytes), offset: start + 1 };
  let left = bytes[start] >> 4 === LONG_LIST ? readVarInt(reader) : bytes[start] >> 4;
  let at = reader.offset;
  for (; left > 0 && at < bytes.length; left--) at = visit(at);
  return at;
}

function skipValue(bytes: Buffer, type: number, start: number): number {
  let at = start;
  if (type < BYTE) return at;
  if (type === STRUCT) {
    while (bytes[at] > STOP) at = skipValue(bytes, bytes[at] & 15, at + 1);
    return at + 1;
  }
  let count = type === LIST ? bytes[at++] >> 4 : LONG_LIST;
  if (count === LONG_LIST) {
    count = 0;
    for (let scale = 1, byte = 0x80; byte >= 0x80; scale *= 0x80) {
      byte = bytes[at++];
      count += (byte & 0x7f) * scale;
    }
  }
  if (type !== LIST) return type === BINARY ? at + count : at;
  for (; count > 0 && at < bytes.length; count--) at = skipValue(bytes, bytes[start] & 15, at);
  return at;
}
