import { DataError, quote } from '../../model/errors.js';

/** Whether all are letters, near enough: those have the same top two bits. It takes four at a time. */
export function areLetters(view: DataView, start: number, end: number): boolean {
  let wrong = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) wrong |= view.getInt32(at, true) ^ 0x40404040;
  for (; at < end; at++) wrong |= view.getUint8(at) ^ 0x40;
  return (wrong & 0xc0c0c0c0) === 0;
}

/** Whether all are from `!` to `~`. Adding 0x5f sets the top bit from `!` on, and adding 1 sets it after `~`. */
export function arePrintable(view: DataView, start: number, end: number): boolean {
  let wrong = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true);
    wrong |= word | ~(word + 0x5f5f5f5f) | (word + 0x01010101);
  }
  for (; at < end; at++) wrong |= (view.getUint8(at) - 33) | (126 - view.getUint8(at));
  return (wrong & 0x80808080) === 0;
}

/** Throws unless these make a read. Under `isStrict` bases are IUPAC letters only. */
export function checkRead(title: Buffer, bases: Buffer, qualities: Buffer, isStrict: boolean): void {
  const fault = (reason: string): DataError => new DataError(`read ${quote(title.toString())} ${reason}`);
  const base = (isStrict ? /[^ACGTUMRWSYKVHDBN]/i : /[^!-=?-~]/).exec(bases.toString('latin1'));
  if (base !== null) throw fault(`has ${quote(base[0])} among its bases`);
  if (qualities.length !== bases.length) throw fault(`has ${bases.length} bases but ${qualities.length} qualities`);
  const quality = /[^!-~]/.exec(qualities.toString('latin1'));
  if (quality !== null) throw fault(`has ${quote(quality[0])} among its qualities`);
  if (isStrict && !(title[0] > 32)) throw fault('has no name');
}
