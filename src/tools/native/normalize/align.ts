/** REF, then the ALTs, in upper case, from a 0-based start. */
export interface Site {
  readonly start: number;
  readonly alleles: readonly string[];
}

const FIRST_PADDING = 32;

export function isBases(allele: string): boolean {
  for (let at = 0; at < allele.length; at++) if (((allele.charCodeAt(at) | 32) - 97) >>> 0 >= 26) return false;
  return allele.length > 0;
}

/** Most alleles are in upper case already, and looking costs less than converting. */
export function upperCase(allele: string): string {
  for (let at = 0; at < allele.length; at++) if (allele.charCodeAt(at) >= 97) return allele.toUpperCase();
  return allele;
}

/**
 * The leftmost and shortest spelling of the same change. `basesBefore` gives the reference between two positions;
 * without it the alleles are only trimmed.
 */
export function alignLeft(site: Site, basesBefore?: (start: number, end: number) => string): Site {
  let { start, alleles } = site;
  if (alleles.every((allele) => allele === alleles[0])) return site;
  for (let padding = FIRST_PADDING; ; padding *= 2) {
    const shared = countShared(alleles, (allele, index) => allele.length - 1 - index);
    alleles = alleles.map((allele) => allele.slice(0, allele.length - shared));
    const canMove = alleles.every((allele) => allele.at(-1) === alleles[0].at(-1));
    if (!canMove || start === 0 || basesBefore === undefined) break;
    const before = basesBefore(Math.max(0, start - padding), start);
    alleles = alleles.map((allele) => before + allele);
    start -= before.length;
  }
  const shared = countShared(alleles, (_, index) => index);
  return { start: start + shared, alleles: alleles.map((allele) => allele.slice(shared)) };
}

/** How many bases all alleles share at one end, short of leaving one empty. */
function countShared(alleles: readonly string[], placeOf: (allele: string, index: number) => number): number {
  const [first] = alleles;
  for (let count = 0; ; count++) {
    const base = first[placeOf(first, count)];
    for (const allele of alleles)
      if (count + 1 >= allele.length || allele[placeOf(allele, count)] !== base) return count;
  }
}
