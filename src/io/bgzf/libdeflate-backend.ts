import { loadNativeLibrary, type NativeLibrary } from '../native-library.js';
import type { DeflateBackend } from './deflate-backend.js';

export function loadLibdeflate(): DeflateBackend | undefined {
  return loadNativeLibrary('libdeflate', 0, bind);
}

function bind(library: NativeLibrary): DeflateBackend {
  const buffers = ['void *', 'void *', 'size_t', 'void *', 'size_t'];
  const addresses = ['void *', 'uintptr_t', 'size_t', 'uintptr_t', 'size_t', 'void *'];
  const decompress = library.func('libdeflate_gzip_decompress', 'int', addresses);
  const compress = library.func('libdeflate_deflate_compress', 'size_t', buffers);
  const crc32 = library.func('libdeflate_crc32', 'uint32_t', ['uint32_t', 'void *', 'size_t']);
  const allocateCompressor = library.func('libdeflate_alloc_compressor', 'void *', ['int']);
  const decompressor = library.func('libdeflate_alloc_decompressor', 'void *', [])();
  const compressors: unknown[] = [];
  return {
    name: 'libdeflate',
    // By addresses, since two views for each block cost more than all else that JavaScript does for it.
    inflater(source, target) {
      const from = library.addressOf(source);
      const to = library.addressOf(target);
      return (start, end, at, size) =>
        end <= source.length &&
        at + size <= target.length &&
        // With no place given for the actual size, libdeflate demands the exact one.
        decompress(decompressor, from + start, end - start, to + at, size, null) === 0;
    },
    deflate(content, target, level) {
      compressors[level] ??= allocateCompressor(level);
      return Number(compress(compressors[level], content, content.length, target, target.length));
    },
    crc32: (content, soFar = 0) => Number(crc32(soFar, content, content.length)),
  };
}
