import type { VariantHeader } from '../../model/variant/variant.js';
import type { FramedInput } from '../reading/open-input.js';

/** The contigs by the numbers that the file's own records use. BCF may set these with `IDX`, and leave gaps. */
export function namesByNumber({ format, header }: FramedInput): (string | undefined)[] {
  if (format.name === 'bcf') return Array.from((header as VariantHeader).numbering.contigs.names);
  return header.dictionary.contigs.map(({ name }) => name);
}
