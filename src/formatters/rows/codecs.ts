import type { AlignmentHeader } from '../../model/alignment/alignment.js';
import type { FeatureHeader } from '../../model/feature/feature.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import type { SequenceHeader } from '../../model/sequence/sequence.js';
import type { VariantHeader } from '../../model/variant/variant.js';
import type { DecodeContext, FramedOutFormatter } from '../format.js';
import { findFormat, listRecordFormats } from '../record-formats.js';
import { alignmentRowCodec } from './alignment-rows.js';
import { FeatureLayout } from './feature-rows.js';
import { lineRowCodec } from './line-rows.js';
import type { RowCodec } from './row.js';
import { SequenceRowCodec } from './sequence-rows.js';
import { type TextLayout, textRowReader, textRowWriter } from './text-rows.js';
import { VariantLayout } from './variant-rows.js';

export type RowWriter = Pick<RowCodec, 'fields' | 'toRow'>;
export type RowReader = Omit<RowCodec, 'toRow'>;

export function createRowWriter(header: Header): RowWriter {
  const form = findForm(header);
  return 'toRow' in form ? form : textRowWriter(form);
}

export async function createRowReader(header: Header, context: DecodeContext): Promise<RowReader> {
  const form = findForm(header);
  if ('toRow' in form) return form;
  const formatter = (await findFormat(listRecordFormats(), header.textFormat).loadOutFormatter()) as FramedOutFormatter;
  return textRowReader(form, formatter.createDecoder(header, context));
}

function findForm(header: Header): RowCodec | TextLayout<GenomicRecord> {
  switch (header.kind) {
    case 'alignment':
      return alignmentRowCodec(header as AlignmentHeader);
    case 'variant':
      return new VariantLayout(header as VariantHeader);
    case 'feature':
      return new FeatureLayout(header as FeatureHeader);
    case 'sequence':
      return new SequenceRowCodec(header as SequenceHeader);
    case 'line':
      return lineRowCodec;
  }
}
