import { DataError } from '../../model/errors.js';
import { findColumnEnd } from '../../model/feature/columns.js';
import type { Feature, FeatureHeader } from '../../model/feature/feature.js';
import type { Warn } from '../../model/warnings.js';
import { isHeaderLine } from '../bed/lines.js';
import { withChecks } from '../features/checked-decoder.js';
import { ColumnDecoder, type ColumnRules } from '../features/column-decoder.js';
import { readFeatureHeader } from '../features/read-header.js';
import type { FramedOutFormatter } from '../format.js';
import { checkGff3Strictly } from './strict.js';

const HASH = 35;
const GREATER_THAN = 62;
const FASTA_DIRECTIVE = '##FASTA';

/** Old files leave the attributes out. */
export const GFF_RULES: ColumnRules = { title: 'GFF3', fewestColumns: 8, isComment: isHeaderLine };

class Gff3Decoder extends ColumnDecoder {
  private isInFasta = false;

  constructor(
    header: FeatureHeader,
    private readonly warn: Warn,
  ) {
    super(header, GFF_RULES);
  }

  /** Where the sequences begin must be seen by the decoder that reads in order. */
  override guessStart(bytes: Buffer): number {
    return bytes.includes(FASTA_DIRECTIVE) || bytes.includes('\n>') ? -1 : super.guessStart(bytes);
  }

  override decode(bytes: Buffer, start: number, end: number): Feature | undefined {
    const first = bytes[start];
    if (
      first === GREATER_THAN ||
      (first === HASH && bytes.toString('latin1', start, end).startsWith(FASTA_DIRECTIVE))
    ) {
      this.isInFasta = true;
      this.warn('the sequences after ##FASTA are not features, and are passed over');
      return undefined;
    }
    return this.isInFasta && findColumnEnd(bytes, start, end) === end ? undefined : super.decode(bytes, start, end);
  }
}

export const gff3OutFormatter: FramedOutFormatter<Feature> = {
  unit: 'line',
  readHeader(bytes, atEnd, { checking }) {
    const found = readFeatureHeader(
      'gff3',
      bytes,
      atEnd,
      (line) => isHeaderLine(line) && !line.startsWith(FASTA_DIRECTIVE),
    );
    if (found && checking === 'strict' && !/^##gff-version\s+3(?:\.\d+){0,2}\s*$/.test(found.header.lines[0] ?? '')) {
      throw new DataError('the first line must be "##gff-version 3"');
    }
    return found;
  },
  createDecoder(header, { checking, warn, file }) {
    const decoder = new Gff3Decoder(header as FeatureHeader, (message) => warn(`${file}: ${message}`));
    return withChecks(decoder, checking === 'strict' ? [checkGff3Strictly] : []);
  },
};
