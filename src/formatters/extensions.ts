import { withoutQuery } from '../io/location.js';

const GZIP_EXTENSION = /\.(?:gz|bgz|bgzf)$/i;

export function hasGzipExtension(path: string): boolean {
  return GZIP_EXTENSION.test(path);
}

/** A location as `Format.extensions` are matched against it: in lower case, without a URL's query or `.gz`. */
export function plainName(location: string): string {
  return withoutQuery(location).replace(GZIP_EXTENSION, '').toLowerCase();
}
