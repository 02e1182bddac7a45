import { loadNativeLibrary, type NativeLibrary } from '../native-library.js';
import type { DeflateBackend } from './backend.js';

export function loadLibdeflate(): DeflateBackend | undefined {
  return loadNativeLibrary('libdeflate', 0, bind);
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
    crc32: (content, soFar = 0) => Number(crc32(soFar, content, content.length)),
  };
}
