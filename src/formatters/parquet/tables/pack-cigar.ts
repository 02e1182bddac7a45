import { CIGAR_OPERATORS, MAX_OPERATION_LENGTH } from '../../../model/alignment/cigar.js';
import type { ByteWriter } from '../../../model/byte-writer.js';
import { DataError, quote } from '../../../model/errors.js';
import { decodeText } from '../../../model/text.js';

const OPERATOR_CODES = new Int8Array(256).fill(-1);
[...CIGAR_OPERATORS].forEach((letter, code) => {
  OPERATOR_CODES[letter.charCodeAt(0)] = code;
});

/** Appends a CIGAR's text in its BAM form, and returns the number of operations. */
export function packCigar(bytes: Buffer, start: number, end: number, output: ByteWriter): number {
  let count = 0;
  for (let at = start; at < end; count++) {
    const digitsAt = at;
    let length = 0;
    while (at < end && bytes[at] >= 48 && bytes[at] <= 57) length = length * 10 + bytes[at++] - 48;
    if (at === digitsAt || at === end || OPERATOR_CODES[bytes[at]] < 0 || length > MAX_OPERATION_LENGTH) {
      throw new DataError(`CIGAR ${quote(decodeText(bytes, start, end))} is not valid`);
    }
    output.int32((length << 4) | OPERATOR_CODES[bytes[at++]]);
  }
  return count;
}
