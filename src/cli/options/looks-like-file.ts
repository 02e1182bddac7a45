import { existsSync } from 'node:fs';
import { hasGzipExtension } from '../../formatters/extensions.js';
import { formatFromExtension } from '../../formatters/registry.js';

/** For a word that may be a file or a region. A mistyped file name must fail as such, and not pass for a contig. */
export function looksLikeFile(word: string): boolean {
  const hasExtension = formatFromExtension(word) !== undefined || hasGzipExtension(word);
  return word === '-' || word.includes('/') || hasExtension || existsSync(word);
}
