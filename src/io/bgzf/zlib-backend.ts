import { BLOCK_FOOTER_SIZE, headerSize, MAX_BLOCK_SIZE } from './block.js';
import type { DeflateBackend } from './deflate-backend.js';

const HIGHEST_LEVEL = 9;

export function loadZlib(): DeflateBackend {
  const { crc32, deflateRawSync, inflateRawSync } = process.getBuiltinModule('node:zlib');
  return {
    name: 'zlib',
    inflater: (source, target) => (start, end, at, size) => {
      const footerAt = end - BLOCK_FOOTER_SIZE;
      try {
        const content = inflateRawSync(source.subarray(start + headerSize(source, start), footerAt), {
          chunkSize: size + 64,
          maxOutputLength: MAX_BLOCK_SIZE,
        });
        const fits = content.length === size && content.copy(target, at) === size;
        return fits && crc32(content) === source.readUInt32LE(footerAt);
      } catch {
        return false;
      }
    },
    deflate(content, target, level) {
      const deflated = deflateRawSync(content, { level: Math.min(level, HIGHEST_LEVEL), chunkSize: MAX_BLOCK_SIZE });
      return deflated.length <= target.length ? deflated.copy(target) : 0;
    },
    crc32: (content, soFar) => crc32(content, soFar),
  };
}
