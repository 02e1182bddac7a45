import type { ByteWriter } from '../../../model/byte-writer.js';

/** The distinct values in PLAIN encoding, and for each value its place among them. */
export interface Dictionary {
  readonly size: number;
  readonly indices: Int32Array;
  write(output: ByteWriter): void;
}

/** The values of one leaf in one row group, without its nulls. */
export interface Values {
  /** The bytes held. */
  readonly size: number;
  /** Undefined where a dictionary would not pay. */
  toDictionary(): Dictionary | undefined;
  writePlain(output: ByteWriter): void;
  clear(): void;
}

export function grown<T extends Uint8Array | Int32Array | Float64Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(array.length * 2);
  larger.set(array);
  return larger;
}
