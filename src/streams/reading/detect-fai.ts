import { plainName } from '../../formatters/extensions.js';
import { formatFromExtension } from '../../formatters/registry.js';

const FAI_LINE = /^[^\t]+\t(\d+)\t(\d+)\t(\d+)\t(\d+)\s*$/;
const ENOUGH_TO_TELL = 4096;

/** Whether this is a FASTA index, whose lines would otherwise pass for BED. */
export function isFai(head: Buffer, location: string | undefined): boolean {
  if (location !== undefined && plainName(location).endsWith('.fai')) return true;
  if (location !== undefined && formatFromExtension(location) !== undefined) return false;
  const lines = head.toString('latin1', 0, ENOUGH_TO_TELL).split('\n');
  const rows = (head.length > ENOUGH_TO_TELL ? lines.slice(0, -1) : lines)
    .filter((line) => line.trim() !== '')
    .map((line) => FAI_LINE.exec(line)?.slice(1).map(Number) ?? []);
  const fits = rows.every(([, offset, lineBases, lineBytes], at) => {
    const [lengthBefore, offsetBefore] = rows[at - 1] ?? [0, 0];
    return offset > offsetBefore + lengthBefore && [1, 2].includes(lineBytes - lineBases);
  });
  // A line or two of BED may fit by chance, but none ends before it starts.
  return fits && (rows.length > 2 || rows.some(([length, offset]) => length > offset));
}
