import { plainName } from '../../formatters/extensions.js';
import { formatFromExtension } from '../../formatters/registry.js';

const FAI_LINE = /^[^\t]+\t(\d+)\t(\d+)\t(\d+)\t(\d+)\s*$/;
const USUAL_WIDTHS = [50, 60, 70, 80, 100, 120];
const ENOUGH_TO_TELL = 4096;

/** Whether this is a FASTA index, whose lines would otherwise pass for BED. */
export function isFai(head: Buffer, location: string | undefined): boolean {
  if (location !== undefined && plainName(location).endsWith('.fai')) return true;
  if (location !== undefined && formatFromExtension(location) !== undefined) return false;
  const lines = head.toString('latin1', 0, ENOUGH_TO_TELL).split('\n');
  const rows = (head.length > ENOUGH_TO_TELL ? lines.slice(0, -1) : lines)
    .filter((line) => line.trim() !== '')
    .map((line) => FAI_LINE.exec(line)?.slice(1).map(Number) ?? []);
  if (rows.length === 0 || !rows.every(([, , lineBases, lineBytes]) => [1, 2].includes(lineBytes - lineBases)))
    return false;
  // BED may have such names and scores by chance, but none ends before it starts.
  if (rows.some(([length, offset]) => length > offset)) return true;
  return rows.every(
    ([length, , lineBases]) => USUAL_WIDTHS.includes(lineBases) || (lineBases === length && length >= USUAL_WIDTHS[0]),
  );
}
