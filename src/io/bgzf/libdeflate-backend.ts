import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { DeflateBackend } from './backend.js';

// The little that is used of koffi, typed here so that the package builds without it.
interface Koffi {
  load(path: string): NativeLibrary;
}

interface NativeLibrary {
  func(name: string, result: string, parameters: string[]): (...values: unknown[]) => unknown;
}

export function loadLibdeflate(): DeflateBackend | undefined {
  let koffi: Koffi;
  try {
    koffi = createRequire(import.meta.url)('koffi');
  } catch {
    return undefined;
  }
  for (const path of candidatePaths()) {
    try {
      return bind(koffi.load(path));
    } catch {
      // Not there: try the next place.
    }
  }
  return undefined;
}

function candidatePaths(): string[] {
  const file = process.platform === 'darwin' ? 'libdeflate.0.dylib' : 'libdeflate.so.0';
  const { CONDA_PREFIX, HOMEBREW_PREFIX } = process.env;
  const prefixes = [CONDA_PREFIX, HOMEBREW_PREFIX, '/opt/homebrew', '/usr/local', '/home/linuxbrew/.linuxbrew'];
  return [file, ...prefixes.flatMap((prefix) => (prefix ? [join(prefix, 'lib', file)] : []))];
}

function bind(library: NativeLibrary): DeflateBackend {
  const buffers = ['void *', 'void *', 'size_t', 'void *', 'size_t'];
  const decompress = library.func('libdeflate_gzip_decompress', 'int', [...buffers, 'void *']);
  const compress = library.func('libdeflate_deflate_compress', 'size_t', buffers);
  const crc32 = library.func('libdeflate_crc32', 'uint32_t', ['uint32_t', 'void *', 'size_t']);
  const allocateCompressor = library.func('libdeflate_alloc_compressor', 'void *', ['int']);
  const decompressor = library.func('libdeflate_alloc_decompressor', 'void *', [])();
  const compressors: unknown[] = [];
  return {
    name: 'libdeflate',
    // With no place given for the actual size, libdeflate demands the exact one.
    inflate: (member, target) => decompress(decompressor, member, member.length, target, target.length, null) === 0,
    deflate(content, target, level) {
      compressors[level] ??= allocateCompressor(level);
      return Number(compress(compressors[level], content, content.length, target, target.length));
    },
    crc32: (content) => Number(crc32(0, content, content.length)),
  };
}
