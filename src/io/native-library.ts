import { createRequire } from 'node:module';
import { join } from 'node:path';

// The little that is used of koffi, typed here so that the package builds without it.
interface Koffi {
  load(path: string): NativeLibrary;
}

export interface NativeLibrary {
  func(name: string, result: string, parameters: string[]): (...values: unknown[]) => unknown;
}

/** Binds a library of the system, of conda or of Homebrew. Undefined if it or koffi is not installed. */
export function loadNativeLibrary<T>(
  name: string,
  version: number,
  bind: (library: NativeLibrary) => T,
): T | undefined {
  let koffi: Koffi;
  try {
    koffi = createRequire(import.meta.url)('koffi');
  } catch {
    return undefined;
  }
  for (const path of candidatePaths(name, version)) {
    try {
      return bind(koffi.load(path));
    } catch {
      // Not there: try the next place.
    }
  }
  return undefined;
}

function candidatePaths(name: string, version: number): string[] {
  const file = process.platform === 'darwin' ? `${name}.${version}.dylib` : `${name}.so.${version}`;
  const { CONDA_PREFIX, HOMEBREW_PREFIX } = process.env;
  const prefixes = [CONDA_PREFIX, HOMEBREW_PREFIX, '/opt/homebrew', '/usr/local', '/home/linuxbrew/.linuxbrew'];
  return [file, ...prefixes.flatMap((prefix) => (prefix ? [join(prefix, 'lib', file)] : []))];
}
