import { DataError } from '../../model/errors.js';
import type { Feature, FeatureHeader } from '../../model/feature/feature.js';
import { encodeText } from '../../model/text.js';
import { parsePosition } from './positions.js';

/** The feature in columns whose contig and positions may be loosely spelled. Its line has them as they should be. */
export function normalizeFeature(header: FeatureHeader, columns: string[]): Feature {
  const { columns: places, origin } = header.layout;
  const start = parsePosition('start', columns[places.start]);
  const end = parsePosition('end', columns[places.end]);
  // `trim` takes a byte-order mark too, which files that were joined with `cat` have in mid-file.
  columns[0] = columns[0].trim();
  if (columns[0] === '') throw new DataError('the contig is empty');
  if (start < origin) throw new DataError(`the start is 0, but ${header.textFormat} counts from 1`);
  if (end < start - origin) throw new DataError(`the end, ${end}, is before the start, ${start}`);
  columns[places.start] = String(start);
  columns[places.end] = String(end);
  const bytes = encodeText(columns.join('\t'));
  return header.view(bytes, 0, bytes.length);
}
