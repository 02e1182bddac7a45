import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import test from 'ava';

/** Stands for the folder of public test files, in a list of needs. */
export const DATA = 'LOCIFLOW_TEST_DATA';

export function dataPath(...parts) {
  return join(process.env.LOCIFLOW_TEST_DATA ?? '', ...parts);
}

export function isInstalled(program) {
  return process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, program)));
}

function remedy(need) {
  if (need === DATA) return process.env[DATA] && existsSync(dataPath()) ? undefined : `set ${DATA} to the test data`;
  const [program, debianPackage = program] = need.split(':');
  return isInstalled(program) ? undefined : `install ${debianPackage}`;
}

/**
 * ava's serial `test`, for a test that needs programs or `DATA`: `needing('samtools', 'bgzip:tabix')(title, body)`.
 * After a colon comes the Debian package. With a need missing the test is skipped, or under CI it fails.
 */
export function needing(...needs) {
  const missing = needs.map(remedy).filter(Boolean).join('; ');
  if (missing === '') return test.serial;
  if (process.env.CI === 'true') return (title) => test(title, (t) => t.fail(missing));
  return (title, body) => test.skip(`${title} (${missing})`, body);
}
