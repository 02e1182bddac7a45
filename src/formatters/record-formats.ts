// The part of the registry that containers look in. JSON, Parquet and the like hold records of these formats.
import { quote, UsageError } from '../model/errors.js';
import { alignmentFormats } from './alignment-formats.js';
import { featureFormats } from './feature-formats.js';
import type { Format } from './format.js';
import { sequenceFormats } from './sequence-formats.js';
import { variantFormats } from './variant-formats.js';

/** Those of plugins, the latest first. Only `registerFormat` adds to it. */
export const addedFormats: Format[] = [];

export function listRecordFormats(): readonly Format[] {
  return [...addedFormats, ...alignmentFormats, ...variantFormats, ...sequenceFormats, ...featureFormats];
}

/** By name, or else by extension. */
export function findFormat(formats: readonly Format[], format: string): Format {
  const wanted = format.toLowerCase();
  const found =
    formats.find(({ name }) => name.toLowerCase() === wanted) ??
    formats.find(({ extensions }) => extensions.includes(`.${wanted}`));
  if (found !== undefined) return found;
  throw new UsageError(
    `unknown format ${quote(format)}. The formats are ${formats.map(({ name }) => name).join(', ')}`,
  );
}
