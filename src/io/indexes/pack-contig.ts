import type { ByteWriter } from '../../model/byte-writer.js';
import type { BinningKind } from './binning-index.js';
import { type BinScheme, firstBinAt } from './bins.js';
import type { ContigBuilder } from './contig-builder.js';
import { IndexCursor } from './index-cursor.js';

// The kind and depth of an index are known only after its last record. Until then each finished contig is kept as
// bytes, which take a tenth of the memory of its objects.

const COUNTS_SIZE = 32;
const RANGE_SIZE = 16;

export function writeUint64(output: ByteWriter, value: bigint | number): void {
  output.reserve(8);
  output.view.setBigUint64(output.length, BigInt(value), true);
  output.length += 8;
}

export function packContig({ bins, windows, span, mapped, unmapped }: ContigBuilder, output: ByteWriter): void {
  const firstWindowOf = ({ height, place }: { height: number; place: number }): number => place * 8 ** height;
  let run = 0;
  output.int32(bins.size);
  for (const bin of [...bins.values()].sort((first, second) => firstWindowOf(first) - firstWindowOf(second))) {
    while (windows[run].lastWindow < firstWindowOf(bin)) run++;
    output.int32(bin.height);
    output.int32(bin.place);
    writeUint64(output, windows[run].offset);
    output.int32(bin.ranges.length);
    for (const { start, end } of bin.ranges) for (const offset of [start, end]) writeUint64(output, offset);
  }
  for (const value of [span.start, span.end, mapped, unmapped]) writeUint64(output, value);
  output.int32(windows.length);
  for (const { lastWindow, offset } of windows) {
    output.int32(lastWindow);
    writeUint64(output, offset);
  }
}

/** Writes a contig's part of an index, from what `packContig` made or for a contig without records. */
export function writeContig(
  packed: Buffer | undefined,
  kind: BinningKind,
  scheme: BinScheme,
  output: ByteWriter,
): void {
  if (packed === undefined) {
    output.copy(Buffer.alloc(kind === 'csi' ? 4 : 8));
    return;
  }
  const cursor = new IndexCursor(packed);
  const binCount = cursor.uint32();
  output.int32(binCount + 1);
  for (let left = binCount; left > 0; left--) {
    output.int32(firstBinAt(scheme.depth - cursor.uint32()) + cursor.uint32());
    const floor = cursor.take(8);
    if (kind === 'csi') output.copy(floor);
    const rangeCount = cursor.uint32();
    output.int32(rangeCount);
    output.copy(cursor.take(RANGE_SIZE * rangeCount));
  }
  output.int32(scheme.countsBin);
  if (kind === 'csi') writeUint64(output, 0);
  output.int32(COUNTS_SIZE / RANGE_SIZE);
  output.copy(cursor.take(COUNTS_SIZE));
  if (kind !== 'csi') writeLinearIndex(cursor, output);
}

function writeLinearIndex(cursor: IndexCursor, output: ByteWriter): void {
  const countAt = output.length;
  output.int32(0);
  let count = 0;
  for (let runs = cursor.uint32(); runs > 0; runs--) {
    const [lastWindow, offset] = [cursor.uint32(), cursor.take(8)];
    for (; count <= lastWindow; count++) output.copy(offset);
  }
  output.view.setInt32(countAt, count, true);
}
