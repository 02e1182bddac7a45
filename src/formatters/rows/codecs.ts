import type { AlignmentHeader } from '../../model/alignment/header.js';
import type { Header } from '../../model/record.js';
import type { VariantHeader } from '../../model/variant/header.js';
import type { DecodeContext, EncodeContext } from '../format.js';
import { vcfOutFormatter } from '../vcf/out-formatter.js';
import { alignmentRowCodec } from './alignment-rows.js';
import { lineRowCodec } from './line-rows.js';
import type { RowCodec } from './row.js';
import { textRowCodec } from './text-rows.js';
import { VariantLayout } from './variant-rows.js';

export function createRowCodec(header: Header, given: DecodeContext | EncodeContext): RowCodec {
  const context: DecodeContext = { checking: 'default', ...given };
  switch (header.kind) {
    case 'alignment':
      return alignmentRowCodec(header as AlignmentHeader);
    case 'variant': {
      const variants = header as VariantHeader;
      return textRowCodec(new VariantLayout(variants), vcfOutFormatter.createDecoder(variants, context));
    }
    default:
      return lineRowCodec;
  }
}
