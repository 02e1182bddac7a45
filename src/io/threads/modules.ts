// Where threads find code. The command line's bundle has its own version of this file: see scripts/bundle.ts.

export const WORKER_URL: URL = new URL('./worker.js', import.meta.url);

export function importModule(url: string): Promise<unknown> {
  return import(url);
}
