import { DataError } from '../../model/errors.js';
import { type Feature, FeatureHeader } from '../../model/feature/feature.js';
import type { FeatureFormat } from '../../model/feature/layout.js';
import type { ParsedHeader } from '../format.js';
import { readHeaderLines } from '../text-lines.js';

/** The header is the leading lines for which `belongs` holds, each as `spell` has it. */
export function readFeatureHeader(
  format: FeatureFormat,
  bytes: Buffer,
  atEnd: boolean,
  belongs: (line: string) => boolean,
  spell: (line: string) => string = (line) => line,
): ParsedHeader<Feature> | undefined {
  const found = readHeaderLines(bytes, atEnd, (line) => {
    // The whole file would pass for one line with many columns.
    if (line.includes('\r')) throw new DataError("lines end in a bare CR. Convert them with tr '\\r' '\\n'");
    return belongs(line);
  });
  return found && { ...found, header: new FeatureHeader(format, found.lines.map(spell)) };
}
