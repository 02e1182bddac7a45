import { createHash } from 'node:crypto';
import { viewOf } from '../../model/byte-writer.js';
import { toUpperCase } from '../../model/sequence/letters.js';
import { corrupt } from './cursor.js';
import type { Slice } from './slices.js';

const N = 78;

/** Bases in upper case. They end before a read does only where the contig does. */
export interface ReferenceWindow {
  readonly start: number;
  readonly bases: Uint8Array;
  readonly view: DataView;
  readonly hasN: boolean;
}

export interface Span {
  readonly contig: number;
  readonly start: number;
  readonly end: number;
}

/** The bases under a read, if they are at hand. */
export type FindWindow = (read: Span) => ReferenceWindow | undefined;

export function toWindow(start: number, letters: Uint8Array): ReferenceWindow {
  const bases = new Uint8Array(letters.buffer, letters.byteOffset, letters.length);
  return { start, bases, view: viewOf(bases), hasN: Buffer.prototype.includes.call(bases, N) };
}

/** `bases` are those of `span`, as far as its contig goes. */
export function findWithin(span: Span, bases: Uint8Array): FindWindow {
  const window = toWindow(span.start, bases);
  return ({ contig, start, end }) =>
    contig === span.contig && start >= span.start && end <= span.end ? window : undefined;
}

export function hasOwnReference({ contig, referenceBlock }: Slice): boolean {
  return contig >= 0 && referenceBlock >= 0;
}

export function needsFasta(slice: Slice): boolean {
  return slice.scheme.referenceRequired && !hasOwnReference(slice);
}

/** `bases` begin where the slice does. */
export function fitsSum({ span, md5 }: Slice, bases: Uint8Array): boolean {
  return md5 === undefined || createHash('md5').update(bases.subarray(0, span)).digest('hex') === md5;
}

export function findInOwnReference(slice: Slice, embedded: Uint8Array | undefined): FindWindow {
  if (embedded === undefined) throw corrupt('a slice lacks the reference that it says it holds');
  const bases = new Uint8Array(embedded);
  toUpperCase(bases);
  if (!fitsSum(slice, bases)) throw corrupt("a slice's own reference has the wrong MD5");
  const window = toWindow(slice.start - 1, bases);
  return (read) => {
    if (read.start < window.start) throw corrupt("a read begins before its slice's own reference");
    return window;
  };
}
