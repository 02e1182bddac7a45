import { importModule } from './modules.js';

/** A function that any thread can find by name. Closures can't cross threads, so all that it needs is passed as data. */
export interface Portable<F> extends PortableName {
  readonly run: F;
}

export interface PortableName {
  readonly url: string;
  readonly name: string;
}

const defined = new Map<string, unknown>();

/** Call at the top level of a module, with its `import.meta.url` and a name that is unique in the package. */
export function portable<F>(url: string, name: string, run: F): Portable<F> {
  defined.set(name, run);
  return { url, name, run };
}

export function nameOf({ url, name }: PortableName): PortableName {
  return { url, name };
}

export async function loadPortable<F>({ url, name }: PortableName): Promise<F> {
  if (!defined.has(name)) await importModule(url);
  return defined.get(name) as F;
}
