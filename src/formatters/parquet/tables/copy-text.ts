import type { ByteWriter } from '../../../model/byte-writer.js';
import { fromPortable } from '../../rows/portable-text.js';
import type { Column } from '../columns/column.js';

/** Appends a text entry as the bytes that it stands for. */
export function copyText(column: Column, entry: number, output: ByteWriter): void {
  const { bytes, starts } = column;
  const end = starts[entry + 1] - 4;
  output.reserve(end - starts[entry]);
  const target = output.bytes;
  let at = output.length;
  let allBits = 0;
  for (let next = starts[entry]; next < end; next++) allBits |= target[at++] = bytes[next];
  if (allBits < 0x80) output.length = at;
  else output.text(fromPortable(column.text(entry)));
}
