import { existsSync, statSync } from 'node:fs';
import { basename, extname, resolve } from 'node:path';
import { findProgram } from '../../io/find-program.js';
import { readLines } from '../../io/read-lines.js';
import { quote, UsageError } from '../../model/errors.js';
import { BUILT_IN } from './built-in/presets.js';
import { checkPreset } from './check-preset.js';
import type { Preset } from './preset.js';

const LARGEST_FILE = 1024 * 1024;

/** The built-in presets. */
export function listPresets(): Preset[] {
  return BUILT_IN.map((preset) => structuredClone(preset));
}

/** A built-in preset by its name, or else the one in that JSON file. */
export async function loadPreset(nameOrPath: string): Promise<Preset> {
  const builtIn = listPresets().find(({ name }) => name === nameOrPath);
  if (builtIn !== undefined) return builtIn;
  if (/[./]/.test(nameOrPath) || existsSync(nameOrPath)) return readPreset(nameOrPath);
  const names = BUILT_IN.map(({ name }) => name).join(', ');
  throw new UsageError(`there is no preset ${quote(nameOrPath)}. Name a preset file, or one of ${names}`);
}

async function readPreset(path: string): Promise<Preset> {
  if (existsSync(path) && statSync(path).size > LARGEST_FILE) {
    throw new UsageError(`${path}: this is too large to be a preset. A program to run goes after --`);
  }
  const text = (await readLines(resolve(path))).join('\n');
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const reason = (error as SyntaxError).message.replace(/\p{Cc}+/gu, ' ');
    throw new UsageError(`${path}: a preset is JSON, and this is not: ${reason}`);
  }
  const isUnnamed = value instanceof Object && !Array.isArray(value) && !('name' in value);
  return checkPreset(isUnnamed ? { name: basename(path, extname(path)), ...(value as object) } : value, path);
}

/** The programs of a preset that can't be run from here. */
export function findMissingPrograms({ programs, command = [], prefix, container }: Preset): string[] {
  const needed = container !== undefined ? [] : (prefix?.slice(0, 1) ?? programs ?? command.slice(0, 1));
  return needed.filter((program) => findProgram(program) === undefined);
}
