// Lists the declarations that the package exports, and all those that they mention, from the built .d.ts files.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

interface Module {
  /** By name. Overloads are joined. */
  readonly declarations: Map<string, string>;
  /** By name, the file that it is imported or re-exported from. */
  readonly origins: Map<string, string>;
  readonly starred: string[];
}

const DECLARATION = /^(?:export )?(?:declare )?(?:abstract )?(?:class|interface|type|function|const) (\w+)/;
const modules = new Map<string, Module>();

function load(file: string): Module {
  const known = modules.get(file);
  if (known !== undefined) return known;
  const module: Module = { declarations: new Map(), origins: new Map(), starred: [] };
  const text = readFileSync(file, 'utf8')
    .replace(/ *\/\*\*.*?\*\/\n/gs, '')
    .replace(/^ *private .*\n/gm, '')
    .replace(/import\(["'].*?["']\)\./g, '');
  for (const statement of text.trim().split(/\n(?=[a-z])/)) {
    const [, names, from] = /^(?:import|export) (?:type )?(\*|\{.*\}) from ["'](\..*)\.js["']/s.exec(statement) ?? [];
    const declared = DECLARATION.exec(statement)?.[1];
    if (from !== undefined) {
      const origin = join(dirname(file), `${from}.d.ts`);
      if (names === '*') module.starred.push(origin);
      for (const name of names.replace(/\btype /g, '').match(/\w+/g) ?? []) module.origins.set(name, origin);
    } else if (declared !== undefined) {
      const plain = statement.replace(/^(?:export )?(?:declare )?/, '');
      module.declarations.set(declared, `${module.declarations.get(declared) ?? ''}${plain}\n`);
    }
  }
  modules.set(file, module);
  return module;
}

export function describeLibrary(indexFile: string): string {
  const found = new Set<string>();
  const visit = (file: string, name: string): void => {
    const { declarations, origins } = load(file);
    const [text, origin] = [declarations.get(name), origins.get(name)];
    if (origin !== undefined) visit(origin, name);
    if (text === undefined || found.has(text)) return;
    found.add(text);
    for (const [word] of text.matchAll(/(?<=typeof )\w+|\b[A-Z]\w*/g)) visit(file, word);
  };
  const exported = load(indexFile).starred.flatMap((file) =>
    [...load(file).origins.keys()].map((name) => {
      visit(file, name);
      return name;
    }),
  );
  const nameOf = (text: string): string => `${DECLARATION.exec(text)?.[1]} ${text}`;
  const declarations = [...found].sort((first, second) => (nameOf(first) < nameOf(second) ? -1 : 1));
  return [
    `${exported
      .sort()
      .map((name) => `export ${name}\n`)
      .join('')}`,
    ...declarations,
  ].join('\n');
}
