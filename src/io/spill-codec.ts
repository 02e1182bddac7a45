import type { ByteWriter } from '../model/byte-writer.js';
import { DataError } from '../model/errors.js';
import { deflateBackend } from './bgzf/backend.js';
import { compressBlocks } from './bgzf/compress.js';
import { inflateBlocks } from './bgzf/inflate.js';
import { loadNativeLibrary, type NativeLibrary } from './native-library.js';

/** Compression for temporary files, where speed counts for more than size. Each kind checks a CRC. */
export interface SpillCodec {
  compress(content: Buffer, output: ByteWriter): void;
  /** `target` has the size of the content. */
  decompress(stored: Buffer, target: Buffer): void;
}

// On reads this is twice as fast as LZ4's default of 1, for files 3% larger.
const LZ4_ACCELERATION = 4;
const CRC_SIZE = 4;

const fastestDeflate: SpillCodec = {
  compress: (content, output) => compressBlocks(content, 1, output),
  decompress: (stored, target) => inflateBlocks(stored, target, 0),
};

let chosen: SpillCodec | undefined;

/** LZ4 where it loads, and else deflate. Asking for zlib by `LOCIFLOW_DEFLATE` turns off all native libraries. */
export function spillCodec(): SpillCodec {
  chosen ??= (deflateBackend().name === 'zlib' ? undefined : loadNativeLibrary('liblz4', 1, bindLz4)) ?? fastestDeflate;
  return chosen;
}

function bindLz4(library: NativeLibrary): SpillCodec {
  const buffers = ['void *', 'void *', 'int', 'int'];
  const compress = library.func('LZ4_compress_fast', 'int', [...buffers, 'int']);
  const decompress = library.func('LZ4_decompress_safe', 'int', buffers);
  const { crc32 } = deflateBackend();
  return {
    compress(content, output) {
      const mostNeeded = content.length + Math.ceil(content.length / 255) + 16;
      output.int32(crc32(content));
      output.reserve(mostNeeded);
      const target = output.bytes.subarray(output.length);
      output.length += Number(compress(content, target, content.length, mostNeeded, LZ4_ACCELERATION));
    },
    decompress(stored, target) {
      const size = decompress(stored.subarray(CRC_SIZE), target, stored.length - CRC_SIZE, target.length);
      if (size !== target.length || crc32(target) !== stored.readUInt32LE(0)) {
        throw new DataError('a temporary file was damaged after it was written');
      }
    },
  };
}
