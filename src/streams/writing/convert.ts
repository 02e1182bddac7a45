import type { Conversion, Format } from '../../formatters/format.js';
import { UsageError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import type { Warn } from '../../model/warnings.js';

/** How these records become those of a format. Undefined if they are already. */
export async function findConversion(header: Header, format: Format, warn: Warn): Promise<Conversion | undefined> {
  const conversion = await format.loadConversion?.(header, warn);
  if (conversion !== undefined || format.kind === 'any' || format.kind === header.kind) return conversion;
  throw new UsageError(`${header.kind}s (${header.textFormat}) can't be written as ${format.name}`);
}
