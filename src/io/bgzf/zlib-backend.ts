import type { DeflateBackend } from './backend.js';
import { BLOCK_FOOTER_SIZE, headerSize, MAX_BLOCK_SIZE } from './block.js';

const HIGHEST_LEVEL = 9;

export function loadZlib(): DeflateBackend {
  const { crc32, deflateRawSync, inflateRawSync } = process.getBuiltinModule('node:zlib');
  return {
    name: 'zlib',
    inflate(member, target) {
      const footerAt = member.length - BLOCK_FOOTER_SIZE;
      try {
        const content = inflateRawSync(member.subarray(headerSize(member, 0), footerAt), {
          chunkSize: target.length + 64,
          maxOutputLength: MAX_BLOCK_SIZE,
        });
        content.copy(target);
        return content.length === target.length && crc32(content) === member.readUInt32LE(footerAt);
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
