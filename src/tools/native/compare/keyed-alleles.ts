import { isBases } from '../normalize/align.js';
import type { CalledAllele, VariantType } from './alleles.js';

// Each called allele of either file becomes a line of text that begins with what identifies it. One sort then brings
// equal alleles together, in bounded memory and whatever order the files have.

export type SideName = 'calls' | 'truth';

export interface KeyedAllele {
  readonly key: string;
  readonly side: SideName;
  readonly type: VariantType;
  readonly copies: number;
  readonly ploidy: number;
  /** The normalized record, where it is to be written. */
  readonly line: string;
}

export function formatKeyedAllele(contigRank: number, allele: CalledAllele, side: SideName, line: string): string {
  const { part, end, type, copies, ploidy } = allele;
  const [reference, alternate] = part.alleles;
  const place = sortable(contigRank) + sortable(part.start + 1);
  const change = `${reference.toUpperCase()} ${isBases(alternate) ? alternate.toUpperCase() : `${alternate} ${end}`}`;
  return `${place} ${change}\t${side}\t${type}\t${copies}\t${ploidy}\t${line}`;
}

/** Its length goes first, so that numbers sort as their text does. */
function sortable(value: number): string {
  const digits = String(value);
  return String.fromCharCode(64 + digits.length) + digits;
}

export function parseKeyedAllele(text: string): KeyedAllele {
  const fields = text.split('\t', 5);
  const [key, side, type, copies, ploidy] = fields;
  const line = text.slice(fields.reduce((size, field) => size + field.length + 1, 0));
  return {
    key,
    side: side as SideName,
    type: type as VariantType,
    copies: Number(copies),
    ploidy: Number(ploidy),
    line,
  };
}
