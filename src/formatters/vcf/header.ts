import { DataError } from '../../model/errors.js';
import { VariantHeader } from '../../model/variant/variant.js';
import type { DecodeContext } from '../format.js';
import { checkHeaderLines } from './strict/header.js';

/** The header of a file, which unlike one made by a program must be whole. */
export function toVariantHeader(lines: readonly string[], { checking }: DecodeContext): VariantHeader {
  if (lines[0]?.includes('\r#')) throw new DataError("its lines end with CR alone. Convert them with tr '\\r' '\\n'");
  if (!lines.at(-1)?.startsWith('#CHROM')) {
    const reason = lines.length === 0 ? 'there is no VCF header' : 'it ends without a #CHROM line';
    throw new DataError(`${reason}. A VCF needs the line "#CHROM POS ID REF ALT QUAL FILTER INFO" before its records`);
  }
  const header = new VariantHeader(lines);
  if (checking === 'strict') checkHeaderLines(lines, header);
  return header;
}
