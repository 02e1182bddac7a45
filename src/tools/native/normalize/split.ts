import { isBases, type Site, upperCase } from './align.js';

/** One record to be made from another. */
export interface Part extends Site {
  /** The numbers of the old ALTs that its one ALT stands for. Absent where it keeps them all. */
  readonly carriers?: readonly number[];
}

export interface SplitOptions {
  /** One record for each ALT, with its own `A`, `R` and `G` values and genotypes. */
  readonly split?: boolean;
  /** One SNV for each changed base of an MNV. A multi-allelic record with an MNV is split too. */
  readonly decompose?: boolean;
}

function isMnv(reference: string, allele: string): boolean {
  return (
    allele.length > 1 &&
    allele.length === reference.length &&
    isBases(allele) &&
    upperCase(allele) !== upperCase(reference)
  );
}

function hasMnv(alleles: readonly string[]): boolean {
  for (let number = 1; number < alleles.length; number++) if (isMnv(alleles[0], alleles[number])) return true;
  return false;
}

export function splitSite(site: Site, { split, decompose }: SplitOptions): Part[] {
  const { start, alleles } = site;
  const reference = alleles[0];
  if (!(split && alleles.length > 2) && !(decompose && hasMnv(alleles))) return [site];
  const parts: Part[] = [];
  let carriersBySnv: Map<string, number[]> | undefined;
  for (let number = 1; number < alleles.length; number++) {
    const allele = alleles[number];
    if (!(decompose && isMnv(reference, allele))) {
      parts.push({ start, alleles: [reference, allele], carriers: [number] });
      continue;
    }
    carriersBySnv ??= new Map();
    for (let index = 0; index < allele.length; index++) {
      const bases = [reference[index].toUpperCase(), allele[index].toUpperCase()];
      if (bases[0] === bases[1]) continue;
      const carriers = carriersBySnv.get(index + bases[1]) ?? [];
      if (carriers.push(number) === 1) parts.push({ start: start + index, alleles: bases, carriers });
      carriersBySnv.set(index + bases[1], carriers);
    }
  }
  return parts;
}
