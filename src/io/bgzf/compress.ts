import type { ByteWriter } from '../../model/byte-writer.js';
import { deflateBackend } from './backend.js';
import { BLOCK_FOOTER_SIZE, BLOCK_HEADER_SIZE, END_MARKER, MAX_BLOCK_CONTENT, MAX_BLOCK_SIZE } from './block.js';

/** With libdeflate this is much faster than 7, which is htslib's default, for a file about 1% larger. */
export const DEFAULT_LEVEL = 6;
export const HIGHEST_LEVEL = 12;

/** Chooses where blocks end: between records where it can, so that a reader can begin at any block. */
export class BlockCuts {
  /** The ends of the blocks that are full. */
  ends: number[] = [];
  private blockStart = 0;

  add(recordStart: number, recordEnd: number): void {
    if (recordEnd - this.blockStart <= MAX_BLOCK_CONTENT) return;
    this.cut(recordStart);
    while (recordEnd - this.blockStart > MAX_BLOCK_CONTENT) this.cut(this.blockStart + MAX_BLOCK_CONTENT);
  }

  cut(offset: number): void {
    if (offset <= this.blockStart) return;
    this.ends.push(offset);
    this.blockStart = offset;
  }
}

/** Appends a block for each of `ends`. By default, full blocks that hold all of `content`. */
export function compressBlocks(content: Buffer, level: number, output: ByteWriter, ends = evenCuts(content)): void {
  if (level === 0) output.reserve(content.length + 2 * MAX_BLOCK_SIZE);
  let start = 0;
  for (const end of ends) {
    compressBlock(content.subarray(start, end), level, output);
    start = end;
  }
}

function evenCuts(content: Buffer): readonly number[] {
  const cuts = new BlockCuts();
  cuts.add(0, content.length);
  cuts.cut(content.length);
  return cuts.ends;
}

function compressBlock(content: Buffer, level: number, output: ByteWriter): void {
  const backend = deflateBackend();
  output.reserve(MAX_BLOCK_SIZE);
  const start = output.length;
  output.copy(END_MARKER, 0, BLOCK_HEADER_SIZE);
  const room = output.bytes.subarray(output.length, start + MAX_BLOCK_SIZE - BLOCK_FOOTER_SIZE);
  const size = level === 0 ? 0 : backend.deflate(content, room, level);
  if (size > 0) output.length += size;
  else writeStored(content, output);
  output.int32(backend.crc32(content));
  output.int32(content.length);
  output.view.setUint16(start + BLOCK_HEADER_SIZE - 2, output.length - start - 1, true);
}

/** One final deflate block that is not compressed (RFC 1951, section 3.2.4). */
function writeStored(content: Buffer, output: ByteWriter): void {
  output.byte(1);
  output.uint16(content.length);
  output.uint16(~content.length);
  output.copy(content);
}
