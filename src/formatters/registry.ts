import { quote, UsageError } from '../model/errors.js';
import { alignmentFormats } from './alignment-formats.js';
import { containerFormats } from './container-formats.js';
import { plainName } from './extensions.js';
import { featureFormats } from './feature-formats.js';
import type { Format, Likelihood } from './format.js';
import { addedFormats, findFormat } from './record-formats.js';
import { sequenceFormats } from './sequence-formats.js';
import { variantFormats } from './variant-formats.js';

const builtIn: readonly Format[] = [
  ...alignmentFormats,
  ...variantFormats,
  ...containerFormats,
  ...sequenceFormats,
  ...featureFormats,
];

/** Makes a format known by its name, extensions and probe, wherever the built-in ones are. */
export function registerFormat(format: Format): void {
  if (listFormats().some(({ name }) => name === format.name)) {
    throw new UsageError(`a format named ${quote(format.name)} is registered already`);
  }
  addedFormats.unshift(format);
}

export function listFormats(): readonly Format[] {
  return [...addedFormats, ...builtIn];
}

/** Other threads know the built-in formats only. */
export function isBuiltIn(format: Format): boolean {
  return builtIn.includes(format);
}

export function resolveFormat(format: Format | string): Format {
  return typeof format === 'string' ? findFormat(listFormats(), format) : format;
}

export function formatFromExtension(location: string): Format | undefined {
  const name = plainName(location);
  return listFormats().find(({ extensions }) => extensions.some((extension) => name.endsWith(extension)));
}

export interface Detection {
  readonly format: Format;
  readonly likelihood: Likelihood;
}

/** Content decides, and the extension settles what the content leaves open. */
export function detectFormat(head: Buffer, location: string | undefined): Detection | undefined {
  const named = location === undefined ? undefined : formatFromExtension(location);
  const formats = listFormats();
  const found = new Map<Likelihood, Detection>();
  let fitsName = false;
  for (const format of named === undefined ? formats : new Set([named, ...formats])) {
    const likelihood = format.probe(head);
    if (likelihood === undefined) continue;
    if (likelihood === 'certain') return { format, likelihood };
    if (format === named) fitsName = true;
    if (!found.has(likelihood)) found.set(likelihood, { format, likelihood });
  }
  if (named === undefined) return found.get('likely') ?? found.get('possible');
  if (fitsName) return { format: named, likelihood: 'likely' };
  return found.get('likely') ?? { format: named, likelihood: 'possible' };
}
