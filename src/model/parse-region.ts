import { quote, UsageError } from './errors.js';
import type { Region } from './region.js';

const RANGE = /^\s*([\d,]*)\s*(?:-\s*([\d,]*)\s*)?$/;

/**
 * Reads `chr1`, `chr1:1000` (to the contig's end), `chr1:1,000-2,000` or `{name}:1-2`, as samtools does.
 * A contig's name may itself hold colons, so a name that `isContig` knows wins.
 */
export function parseRegion(typed: string, isContig: (name: string) => boolean = () => false): Region {
  const text = typed.trim();
  const whole = (contig: string): Region => ({ contig, start: 0, end: Infinity });
  if (isContig(text)) return whole(text);
  const match = /^\{(.*)\}(?::(.*))?$/.exec(text) ?? /^(.*):(.*)$/.exec(text);
  if (match === null) return whole(text);
  const [, contig, rangeText = ''] = match;
  const range = RANGE.exec(rangeText);
  if (range === null) throw new UsageError(`region ${quote(text)} is not of the form contig:start-end`);
  const [first, last] = [range[1], range[2]].map((digits) => (digits ? Number(digits.replaceAll(',', '')) : undefined));
  const region = { contig, start: Math.max(0, (first ?? 1) - 1), end: last ?? Infinity };
  if (region.end <= region.start) throw new UsageError(`region ${quote(text)} ends before it starts`);
  return region;
}
