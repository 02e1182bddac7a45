import { type ByteWriter, viewOf } from '../../model/byte-writer.js';
import { copyLine } from '../../model/feature/copy-line.js';
import type { Feature } from '../../model/feature/feature.js';
import type { Encoder, FramedInFormatter } from '../format.js';
import { NEWLINE } from '../text-lines.js';

class LineEncoder implements Encoder<Feature> {
  private source: Buffer = Buffer.alloc(0);
  private sourceView: DataView = viewOf(this.source);

  encode({ bytes, offset, limit }: Feature, output: ByteWriter): void {
    if (bytes !== this.source) {
      this.source = bytes;
      this.sourceView = viewOf(bytes);
    }
    output.reserve(limit - offset + 1);
    const end = copyLine(this.sourceView, offset, limit, output.view, output.length);
    output.bytes[end] = NEWLINE;
    output.length = end + 1;
  }
}

/** A feature is its line, so one formatter serves all of their formats. */
export const featureInFormatter: FramedInFormatter<Feature> = {
  writeHeader({ lines }, output) {
    for (const line of lines) output.text(`${line}\n`);
  },
  createEncoder: () => new LineEncoder(),
};
