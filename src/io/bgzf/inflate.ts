import { DataError } from '../../model/errors.js';
import { deflateBackend } from './backend.js';
import { blockSize, contentSize } from './block.js';

/** Inflates whole blocks into `target`, checking each CRC. `position` is their offset in the file, for errors. */
export function inflateBlocks(blocks: Buffer, target: Buffer, position: number): void {
  const inflate = deflateBackend().inflater(blocks, target);
  for (let at = 0, filled = 0; at < blocks.length; ) {
    const end = at + blockSize(blocks, at);
    const size = contentSize(blocks, end);
    if (end <= at || !inflate(at, end, filled, size)) {
      const reason = 'corrupt BGZF block: its data does not match its CRC and size. Get a fresh copy of the file';
      throw new DataError(reason, { place: `byte ${position + at}` });
    }
    filled += size;
    at = end;
  }
}
