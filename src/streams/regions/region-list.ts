import { DataError, quote } from '../../model/errors.js';
import type { RegionRequest } from '../../model/resolve-regions.js';

/** A region as people type it. Commas stand only among the digits of its range. */
const TYPED = /^[^\s,@>[\0]+(?::[\d,.\u2013-]+)?$/;
/** A contig and a position, as bcftools takes them, and as R and spreadsheets write them. */
const POSITION = /^(?:([^\s,]+)[\t ]+|([^\s,:]+)[,;])(\d+(?:\.\d+)?(?:e\+?\d+)?)$/i;

export function isComment(line: string): boolean {
  return /^\s*(?:#|$)/.test(line);
}

export function parseListLine(line: string): RegionRequest | undefined {
  const text = line.replaceAll('"', '').trim();
  const [, spaced, separated, digits] = POSITION.exec(text) ?? [];
  if (digits === undefined) return TYPED.test(text) ? text : undefined;
  const end = Math.max(1, Number(digits));
  return Number.isInteger(end) ? { contig: spaced ?? separated, start: end - 1, end } : undefined;
}

export function parseRegionList(lines: readonly string[]): RegionRequest[] {
  return lines.flatMap((line, number) => {
    const request = isComment(line) ? [] : parseListLine(line);
    if (request !== undefined) return request;
    const reason = `${quote(line)} is not a region. Give BED, or on each line chr1:1000-2000 or a contig and a position`;
    throw new DataError(reason, { place: `line ${number + 1}` });
  });
}
