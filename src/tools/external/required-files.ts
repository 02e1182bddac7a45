import { accessSync, constants, existsSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { localPath } from '../../io/location.js';
import { toIoError } from '../../io/system-errors.js';
import { IoError, UsageError } from '../../model/errors.js';
import { quoteWord } from '../../model/quote-word.js';
import type { Preset, RequiredFile } from './preset.js';
import { listReduceScripts } from './reduce-scripts.js';

/** Absolute, since a chunk may run in another folder. Each is there only if the preset uses it. */
export interface ReferencePaths {
  readonly reference?: string;
  readonly index?: string;
}

type Values = Readonly<Record<string, string | undefined>>;

/** Checks all the files that a preset needs, before anything runs. */
export function findRequiredFiles(
  preset: Preset,
  given: string | undefined,
  inputs: readonly string[],
): ReferencePaths {
  const { name, command, shell, index, requires = [] } = preset;
  const texts = [
    ...(command ?? [shell ?? '']),
    ...listReduceScripts(preset),
    ...requires.flatMap(({ anyOf }) => anyOf),
  ];
  const usesReference = texts.some((text) => /(?<!\$)\{reference(?:Stem)?\}/.test(text));
  const needsReference = usesReference || index !== undefined;
  if (needsReference && !localPath(given)) {
    throw new UsageError(`the preset ${name} needs the reference${given ? ' as a local file' : ''}: give -T FASTA`);
  }
  const reference = given ?? '';
  if (usesReference) checkReadable(reference);
  const localInputs = inputs.filter((input) => input !== '-' && localPath(input) !== undefined);
  for (const required of requires) {
    if (!required.anyOf.some((path) => /\{source(?:Stem)?\}/.test(path))) checkFile(name, required, { reference });
    else for (const source of localInputs.filter(existsSync)) checkFile(name, required, { reference, source });
  }
  return {
    ...(usesReference && { reference: resolve(reference) }),
    ...(index && { index: resolve(findIndex(name, index, reference)) }),
  };
}

function findIndex(name: string, { suffixes, make }: NonNullable<Preset['index']>, reference: string): string {
  const prefix = [reference, stemOf(reference)].find((path) => suffixes.some((suffix) => existsSync(path + suffix)));
  if (prefix !== undefined) return prefix;
  checkReadable(reference);
  throw new IoError(reference, `has no index for ${name}${advise(make, { reference })}`);
}

function checkFile(name: string, { anyOf, make }: RequiredFile, values: Values): void {
  const paths = anyOf.map((path) => fill(path, values, (value) => value));
  if (paths.some((path) => existsSync(path))) return;
  throw new IoError(paths[0], `is missing, and the preset ${name} needs it${advise(make, values)}`);
}

function advise(make: string | undefined, values: Values): string {
  return make === undefined ? '' : `. Make it with: ${fill(make, values, quoteWord)}`;
}

function fill(text: string, values: Values, spell: (value: string) => string): string {
  return text.replace(/\{(reference|source)(Stem)?\}/g, (whole, name: string, wantsStem?: string) => {
    const value = values[name];
    return value === undefined ? whole : spell(wantsStem ? stemOf(value) : value);
  });
}

function stemOf(path: string): string {
  const plain = path.replace(/\.b?gz$/, '');
  return plain.slice(0, plain.length - extname(plain).length);
}

function checkReadable(path: string): void {
  try {
    accessSync(path, constants.R_OK);
  } catch (error) {
    throw toIoError(path, error);
  }
}
