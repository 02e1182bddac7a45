import { IoError } from '../../model/errors.js';

export function ignoresRange(name: string): IoError {
  const advice = 'Download the file, or read all of it with --no-index';
  return new IoError(name, `the server ignores Range requests, so parts of the file can't be read. ${advice}`);
}
