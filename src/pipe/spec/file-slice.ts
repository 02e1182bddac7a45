import { resolve } from 'node:path';

/** Some records of BGZF files, by reference. With its header it makes a whole file. */
export interface FileSlice {
  readonly format: string;
  /** A file with the header's bytes, not compressed. */
  readonly header: string;
  readonly parts: readonly SlicePart[];
}

export interface SlicePart {
  readonly file: string;
  /** Where a block begins in the file. */
  readonly position: number;
  /** Ascending starts and ends in the inflated bytes, counted from that block. */
  readonly ranges: readonly number[];
}

/** Paths are stored relative to their folder, so that it can be moved. */
export function resolveSlice(folder: string, { format, header, parts }: FileSlice): FileSlice {
  return {
    format,
    header: resolve(folder, header),
    parts: parts.map((part) => ({ ...part, file: resolve(folder, part.file) })),
  };
}
