import { findColumn, findColumnEnd } from '../../model/feature/columns.js';
import type { Feature, FeatureHeader } from '../../model/feature/feature.js';
import { decodeText } from '../../model/text.js';
import type { Decoder } from '../format.js';
import { findLineEnd, guessLineStart, isBlank, TAB, trimLineEnd } from '../text-lines.js';
import { normalizeFeature } from './normalize-line.js';
import { requireColumns } from './positions.js';

const SPACE = 32;
const HASH = 35;
const LAST_ASCII = 126;

export interface ColumnRules {
  /** The format, as messages call it. */
  readonly title: string;
  readonly fewestColumns: number;
  readonly isComment: (line: string) => boolean;
}

/** Decodes a format whose columns only tabs part. */
export class ColumnDecoder implements Decoder<Feature> {
  readonly findEnd = findLineEnd;

  constructor(
    private readonly header: FeatureHeader,
    private readonly rules: ColumnRules,
  ) {}

  guessStart(bytes: Buffer): number {
    return guessLineStart(bytes);
  }

  decode(bytes: Buffer, offset: number, end: number): Feature | undefined {
    const { header, rules } = this;
    const lineLimit = trimLineEnd(bytes, offset, end);
    if (isBlank(bytes, offset, lineLimit)) return undefined;
    const limit = trimSpareTabs(bytes, offset, lineLimit, header.layout.fewestColumns);
    const first = bytes[offset];
    const isPlain = first > SPACE && first <= LAST_ASCII && first !== HASH;
    if (isPlain && findColumn(bytes, offset, limit, rules.fewestColumns - 1) <= limit) {
      const feature = header.view(bytes, offset, limit);
      if (feature.start >= 0 && feature.start <= feature.end && Number.isSafeInteger(feature.end)) return feature;
    }
    const line = decodeText(bytes, offset, limit);
    if (rules.isComment(line.trimStart())) return undefined;
    const columns = line.split('\t');
    requireColumns(columns, rules.fewestColumns, rules.title);
    return normalizeFeature(header, columns);
  }
}

/** Drops trailing tabs, but none that a column of the format needs. */
function trimSpareTabs(bytes: Buffer, offset: number, limit: number, columnCount: number): number {
  if (bytes[limit - 1] !== TAB) return limit;
  const needed = findColumnEnd(bytes, findColumn(bytes, offset, limit, columnCount - 1), limit);
  let trimmed = limit;
  while (trimmed > needed && bytes[trimmed - 1] === TAB) trimmed--;
  return trimmed;
}
