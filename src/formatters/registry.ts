import { quote, UsageError } from '../model/errors.js';
import { alignmentFormats } from './alignment-formats.js';
import { containerFormats } from './container-formats.js';
import { featureFormats } from './feature-formats.js';
import type { Format, Likelihood } from './format.js';
import { sequenceFormats } from './sequence-formats.js';
import { variantFormats } from './variant-formats.js';

const builtIn: readonly Format[] = [
  ...alignmentFormats,
  ...variantFormats,
  ...containerFormats,
  ...sequenceFormats,
  ...featureFormats,
];
const formats: Format[] = [...builtIn];

/** Makes a format known by its name, extensions and probe, wherever the built-in ones are. */
export function registerFormat(format: Format): void {
  if (formats.some(({ name }) => name === format.name)) {
    throw new UsageError(`a format named ${quote(format.name)} is registered already`);
  }
  formats.unshift(format);
}

export function listFormats(): readonly Format[] {
  return formats;
}

/** Other threads know the built-in formats only. */
export function isBuiltIn(format: Format): boolean {
  return builtIn.includes(format);
}

export function resolveFormat(format: Format | string): Format {
  if (typeof format !== 'string') return format;
  const wanted = format.toLowerCase();
  const found =
    formats.find(({ name }) => name.toLowerCase() === wanted) ??
    formats.find(({ extensions }) => extensions.includes(`.${wanted}`));
  if (found !== undefined) return found;
  throw new UsageError(
    `unknown format ${quote(format)}. The formats are ${formats.map(({ name }) => name).join(', ')}`,
  );
}

const GZIP_EXTENSION = /\.(?:gz|bgz|bgzf)$/i;

export function hasGzipExtension(path: string): boolean {
  return GZIP_EXTENSION.test(path);
}

export function formatFromExtension(location: string): Format | undefined {
  const path = /^https?:\/\//i.test(location) ? location.replace(/[?#].*/, '') : location;
  const name = path.replace(GZIP_EXTENSION, '').toLowerCase();
  return formats.find(({ extensions }) => extensions.some((extension) => name.endsWith(extension)));
}

export interface Detection {
  readonly format: Format;
  readonly likelihood: Likelihood;
}

/** Content decides, and the extension settles what the content leaves open. */
export function detectFormat(head: Buffer, location: string | undefined): Detection | undefined {
  const named = location === undefined ? undefined : formatFromExtension(location);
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
