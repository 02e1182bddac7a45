import { quote, UsageError } from './errors.js';
import type { Region } from './region.js';

const POSITION = String.raw`\s*(\d[\d,]*(?:\.\d+)?(?:e\+?\d+|[kmg]b?)?)?\s*`;
// A region that was copied from a document may have a dash in place of its hyphen.
const RANGE = new RegExp(String.raw`^${POSITION}(?:(?:[-\u2013]|\.\.)${POSITION})?$`, 'i');
const SCALES: Readonly<Record<string, string>> = { k: 'e3', m: 'e6', g: 'e9' };

/**
 * Reads `chr1`, `chr1:1000` (to the contig's end), `chr1:1,000-2,000` or `{name}:1-2`, as samtools does.
 * A contig's name may itself hold colons, so a name that `isContig` knows wins.
 */
export function parseRegion(typed: string, isContig: (name: string) => boolean = () => false): Region {
  const text = typed.trim();
  if (text === '') throw new UsageError('a region is empty. Give one such as chr1:1,000-2,000');
  const whole = (contig: string): Region => ({ contig, start: 0, end: Infinity });
  if (isContig(text)) return whole(text);
  const match = /^\{(.*)\}(?::(.*))?$/.exec(text) ?? /^(.*):(.*)$/.exec(text);
  if (match === null) return whole(text);
  const [, contig, rangeText = ''] = match;
  const range = RANGE.exec(rangeText);
  const [first, last] = [range?.[1], range?.[2]].map((digits) =>
    digits === undefined ? undefined : parsePosition(digits),
  );
  if (range === null || [first, last].some((position) => !Number.isInteger(position ?? 0))) {
    throw new UsageError(`region ${quote(text)} is not of the form contig:start-end`);
  }
  const region = { contig, start: Math.max(0, (first ?? 1) - 1), end: last ?? Infinity };
  if (region.end <= region.start) throw new UsageError(`region ${quote(text)} ends before it starts`);
  return region;
}

/** A comma that groups digits has three after it, or in the Indian way pairs and then three. */
const COMMA_BETWEEN_REGIONS = /,(?!(?:\d\d,)*\d{3}(?:[kmg]b?)?(?:[-\u2013,.\s]|$))/i;

/** bcftools puts commas between regions, and people put them between digits. */
export function splitRegions(typed: string, isContig: (name: string) => boolean): string[] {
  const text = typed.trim();
  if (isContig(text)) return [text];
  return text.split(text.includes(':') ? COMMA_BETWEEN_REGIONS : ',').map((part) => part.trim());
}

function parsePosition(text: string): number {
  return Number(text.replaceAll(',', '').replace(/([kmg])b?$/i, (_, unit: string) => SCALES[unit.toLowerCase()]));
}
