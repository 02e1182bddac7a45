import { int32At } from '../../alignment/layout.js';
import { ByteWriter } from '../../byte-writer.js';
import { DataError } from '../../errors.js';
import type { StoredBytes } from '../../record.js';
import { decodeText } from '../../text.js';
import type { VariantHeader } from '../header.js';
import { Variant } from '../variant.js';
import * as layout from './layout.js';
import { packVariant } from './pack.js';
import { Unpacker } from './unpack.js';
import { writeExactFloat, writeFloat } from './write-float.js';

const NOT_MADE = Buffer.alloc(0);
const unpacker = new Unpacker(writeFloat);
const exactUnpacker = new Unpacker(writeExactFloat);
const scratch = new ByteWriter();

/** A record from BCF. It keeps its binary form, so that floats keep their bits, and makes its line when asked. */
export class BinaryVariant extends Variant {
  constructor(
    header: VariantHeader,
    readonly packed: Buffer,
    readonly packedStart: number,
    readonly packedEnd: number,
  ) {
    super(header, NOT_MADE, 0, 0);
  }

  /** A contig's number is too small to have a high byte, and a VCF line has no zero byte. */
  static isAt(bytes: Buffer, offset: number, limit: number): boolean {
    return limit - offset > layout.ID_AT && bytes[offset + layout.CONTIG_AT + 3] === 0;
  }

  override get stored(): StoredBytes {
    return { bytes: this.packed, offset: this.packedStart, limit: this.packedEnd };
  }

  override get bytes(): Buffer {
    if (this.line === NOT_MADE) {
      scratch.clear();
      unpacker.unpack(this.header, this.packed, this.packedStart, scratch);
      this.line = Buffer.from(scratch.written());
    }
    return this.line;
  }

  override get limit(): number {
    return this.bytes.length;
  }

  override get contig(): string {
    return this.header.numbering.contigs.names[int32At(this.packed, this.packedStart + layout.CONTIG_AT)] as string;
  }

  override get position(): number {
    return int32At(this.packed, this.packedStart + layout.POSITION_AT) + 1;
  }

  override get end(): number {
    // Older writers leave SVLEN and LEN out of the stored span.
    if (this.header.hasLengthFields && this.hasSymbolicAllele()) return super.end;
    return Math.max(this.start + 1, this.position - 1 + int32At(this.packed, this.packedStart + layout.SPAN_AT));
  }

  override detach(): Variant {
    return copyOf(this.header, this.packed.subarray(this.packedStart, this.packedEnd));
  }

  override writeLine(output: ByteWriter): void {
    if (this.line === NOT_MADE) unpacker.unpack(this.header, this.packed, this.packedStart, output);
    else output.copy(this.line);
  }

  override columns(): string[] {
    scratch.clear();
    exactUnpacker.unpack(this.header, this.packed, this.packedStart, scratch);
    return decodeText(scratch.bytes, 0, scratch.length).split('\t');
  }

  /** A change that BCF can't hold, such as an undeclared key, leaves a record of text. */
  override withColumns(columns: readonly string[], header: VariantHeader = this.header): Variant {
    const text = super.withColumns(columns, header);
    try {
      scratch.clear();
      packVariant(header, text, scratch);
      return copyOf(header, scratch.written());
    } catch (error) {
      if (error instanceof DataError) return text;
      throw error;
    }
  }

  override withSampleColumns(samples: readonly number[], header: VariantHeader): Variant {
    const { packed, packedStart } = this;
    const sharedSize = layout.CONTIG_AT + int32At(packed, packedStart);
    const fieldCount = samples.length === 0 ? 0 : packed[packedStart + layout.FORMAT_COUNT_AT];
    const cursor = new layout.Cursor().moveTo(packed, packedStart + sharedSize);
    scratch.clear();
    scratch.copy(packed, packedStart, cursor.at);
    for (let field = 0; field < fieldCount; field++) {
      const keyAt = cursor.at;
      cursor.integer();
      cursor.open();
      const { at, size } = cursor;
      scratch.copy(packed, keyAt, at);
      for (const sample of samples) scratch.copy(packed, at + sample * size, at + (sample + 1) * size);
      cursor.at += size * this.header.samples.length;
    }
    scratch.view.setInt32(layout.SAMPLES_SIZE_AT, scratch.length - sharedSize, true);
    scratch.view.setInt32(layout.SAMPLE_COUNT_AT, samples.length | (fieldCount << 24), true);
    return copyOf(header, scratch.written());
  }

  private hasSymbolicAllele(): boolean {
    const cursor = new layout.Cursor().moveTo(this.packed, this.packedStart + layout.ID_AT);
    cursor.skip();
    for (let left = this.packed.readUInt16LE(this.packedStart + layout.ALLELE_COUNT_AT); left > 0; left--) {
      cursor.open();
      if (this.packed[cursor.at] === 60) return true;
      cursor.at += cursor.size;
    }
    return false;
  }
}

function copyOf(header: VariantHeader, bytes: Buffer): BinaryVariant {
  return new BinaryVariant(header, Buffer.from(bytes), 0, bytes.length);
}
