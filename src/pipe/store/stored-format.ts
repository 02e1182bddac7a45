import type { Format, FramedInFormatter } from '../../formatters/format.js';
import { resolveFormat } from '../../formatters/registry.js';
import { UsageError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';

/** A format in which any selection of whole records, behind the header, is a valid file. */
export async function chooseFormat(
  header: Header,
  wishes: readonly (Format | string | undefined)[],
): Promise<[Format, FramedInFormatter]> {
  for (const wish of [...wishes, header.kind === 'alignment' ? 'bam' : header.textFormat]) {
    const format = wish === undefined ? undefined : resolveFormat(wish);
    if (format?.kind !== header.kind || format.encoding === 'binary') continue;
    if (format.encoding === 'text' && format.name !== header.textFormat) continue;
    const formatter = await format.loadInFormatter();
    if (!('open' in formatter)) return [format, formatter];
  }
  throw new UsageError(`${header.textFormat} records can't be cut into chunks`);
}
