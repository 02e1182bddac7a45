// A location is a path or a URL. Only this folder tells them apart: other code asks for what it needs of one.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { ByteSource } from './byte-source.js';

/** For `src/io` alone. */
export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/** What the file system or another program can open. Undefined for a URL, and for a stream, which has no location. */
export function localPath(location: string | undefined): string | undefined {
  return location === undefined || isUrl(location) ? undefined : location;
}

/** Whether the bytes come over a network, where each seek costs a request. */
export function isRemote({ location }: Pick<ByteSource, 'location'>): boolean {
  return location !== undefined && isUrl(location);
}

/** The same location, seen from any working directory. */
export function absoluteLocation(location: string): string {
  return isUrl(location) ? location : resolve(location);
}

/** The location as a URI that is fit for a header: a URL loses its credentials and query. */
export function publicUri(location: string): string {
  if (!isUrl(location)) return `file://${resolve(location)}`.replace(/\p{Cc}/gu, encodeURIComponent);
  const { origin, pathname } = new URL(location);
  return origin + pathname;
}

/** Changes a path, or the path of a URL and not its query: `withPath(location, (path) => path + '.fai')`. */
export function withPath(location: string, change: (path: string) => string): string {
  return isUrl(location) ? location.replace(/^[^?#]*/, change) : change(location);
}

/** What ends in the file's name: a path as it is, or a URL up to its query. */
export function withoutQuery(location: string): string {
  return isUrl(location) ? location.replace(/[?#].*/, '') : location;
}

/** The location of a file in a folder. `relative` is spelled as on a disk, so in a URL its `%` is escaped. */
export function inFolder(folder: string, relative: string): string {
  const inner = isUrl(folder) ? relative.replaceAll('%', '%25') : relative;
  return withPath(folder, (outer) => `${outer.replace(/\/+$/, '')}/${inner}`);
}

/** A server can't be asked, so a URL counts if its path ends with `/`. */
export function mayBeFolder(location: string): boolean {
  if (isUrl(location)) return /^[^?#]*\/(?:[?#]|$)/.test(location);
  try {
    return statSync(location).isDirectory();
  } catch {
    // Opening it as a file says what is wrong.
    return false;
  }
}
