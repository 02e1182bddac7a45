import { createRequire } from 'node:module';
import { join } from 'node:path';

// The little that is used of koffi, typed here so that the package builds without it.
interface Koffi {
  readonly version: string;
  load(path: string): Pick<NativeLibrary, 'func'>;
  address(bytes: Uint8Array): bigint;
}

export interface NativeLibrary {
  func(name: string, result: string, parameters: string[]): (...values: unknown[]) => unknown;
  /** Holds for as long as the caller keeps the bytes. */
  addressOf(bytes: Uint8Array): number;
}

let koffi: Koffi | undefined;

/** Binds a library of the system, of conda or of Homebrew. Undefined if it or koffi is not installed. */
export function loadNativeLibrary<T>(
  name: string,
  version: number,
  bind: (library: NativeLibrary) => T,
): T | undefined {
  return bindFirst(candidatePaths(name, version), bind);
}

/** Binds the C library, for the calls that Node lacks. Undefined on other systems, or without koffi. */
export function loadLinuxCalls<T>(bind: (library: NativeLibrary) => T): T | undefined {
  return process.platform === 'linux' ? bindFirst(['libc.so.6', 'libc.so'], bind) : undefined;
}

function bindFirst<T>(paths: readonly string[], bind: (library: NativeLibrary) => T): T | undefined {
  koffi ??= loadKoffi();
  if (koffi === undefined) return undefined;
  const { load, address } = koffi;
  for (const path of paths) {
    try {
      const library = load(path);
      return bind({ func: (...signature) => library.func(...signature), addressOf: (bytes) => Number(address(bytes)) });
    } catch {
      // Not there: try the next place.
    }
  }
  return undefined;
}

function loadKoffi(): Koffi | undefined {
  try {
    const loaded: Koffi = createRequire(import.meta.url)('koffi');
    return loaded.version.startsWith('3.') ? loaded : undefined;
  } catch {
    // Not installed, or not for this system.
    return undefined;
  }
}

function candidatePaths(name: string, version: number): string[] {
  const file = process.platform === 'darwin' ? `${name}.${version}.dylib` : `${name}.so.${version}`;
  const { CONDA_PREFIX, HOMEBREW_PREFIX } = process.env;
  const prefixes = [CONDA_PREFIX, HOMEBREW_PREFIX, '/opt/homebrew', '/usr/local', '/home/linuxbrew/.linuxbrew'];
  return [file, ...prefixes.flatMap((prefix) => (prefix ? [join(prefix, 'lib', file)] : []))];
}
