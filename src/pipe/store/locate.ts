import { realpathSync } from 'node:fs';
import { absoluteLocation } from '../../io/location.js';

/** A path such as /dev/stdin means another file in another process. */
export function locateForOthers(location: string): string {
  return /^\/(?:dev\/(?:stdin|fd\/)|proc\/)/.test(location) ? realpathSync(location) : absoluteLocation(location);
}
