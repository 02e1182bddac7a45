import type { ByteWriter } from '../../model/byte-writer.js';
import { locate } from '../../model/errors.js';
import { packVariant } from '../../model/variant/binary/pack.js';
import { BinaryVariant, type Variant, type VariantHeader, viewColumns } from '../../model/variant/variant.js';
import type { Warn } from '../../model/warnings.js';
import type { Encoder, FramedInFormatter } from '../format.js';
import { completeHeader } from './complete-header.js';
import { writeBcfHeader } from './header.js';

class BcfEncoder implements Encoder<Variant> {
  private readonly numberedAlike = new WeakMap<VariantHeader, boolean>();

  constructor(
    private readonly header: VariantHeader,
    private readonly warn: Warn,
  ) {}

  encode(record: Variant, output: ByteWriter): void {
    const isBinary = record instanceof BinaryVariant;
    if (isBinary && this.isNumberedAlike(record.header)) {
      output.copy(record.packed, record.packedStart, record.packedEnd);
      return;
    }
    try {
      packVariant(this.header, isBinary ? viewColumns(this.header, record.columns()) : record, output, this.warn);
    } catch (error) {
      throw locate(error, { place: record.place });
    }
  }

  private isNumberedAlike(other: VariantHeader): boolean {
    let isAlike = this.numberedAlike.get(other);
    if (isAlike === undefined) {
      isAlike = this.header.numbering.includes(other.numbering);
      this.numberedAlike.set(other, isAlike);
    }
    return isAlike;
  }
}

export const bcfInFormatter: FramedInFormatter<Variant> = {
  writeHeader: (header, output) => writeBcfHeader(header as VariantHeader, output),
  completeHeader: (header, records) => completeHeader(header as VariantHeader, records),
  createEncoder: (header, { warn }) => new BcfEncoder(header as VariantHeader, warn),
};
