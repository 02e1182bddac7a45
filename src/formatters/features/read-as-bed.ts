import type { Alignment } from '../../model/alignment/alignment.js';
import { Flag } from '../../model/alignment/flags.js';
import { NAME_AT } from '../../model/alignment/layout.js';
import type { ByteWriter } from '../../model/byte-writer.js';
import { TAB } from '../text-lines.js';

/** A mapped read as `bedtools bamtobed` prints it, without a line end. */
export function writeReadAsBed6(read: Alignment, output: ByteWriter): void {
  const { flags } = read;
  output.text(read.contig as string);
  writeNumber(read.rawStart, output);
  writeNumber(read.rawEnd, output);
  output.byte(TAB);
  output.copy(read.bytes, read.offset + NAME_AT, read.nameLimit - 1);
  if (flags & Flag.first) output.text('/1');
  if (flags & Flag.last) output.text('/2');
  writeNumber(read.mappingQuality, output);
  output.text(flags & Flag.reverse ? '\t-' : '\t+');
}

/** The same with its blocks, which skips part and deletions don't, as `bedtools intersect -bed` prints it. */
export function writeReadAsBed12(read: Alignment, output: ByteWriter): void {
  const [starts, sizes] = [[0], [0]];
  let covered = 0;
  for (const { operator, length } of read.cigar) {
    if (!'MDN=X'.includes(operator)) continue;
    covered += length;
    if (operator === 'N') {
      starts.push(covered);
      sizes.push(0);
    } else {
      sizes[sizes.length - 1] += length;
    }
  }
  writeReadAsBed6(read, output);
  writeNumber(read.rawStart, output);
  writeNumber(read.rawEnd, output);
  output.text(`\t0,0,0\t${starts.length}\t${sizes},\t${starts},`);
}

function writeNumber(value: number, output: ByteWriter): void {
  output.byte(TAB);
  output.decimal(value);
}
