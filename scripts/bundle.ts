// Joins the command line into one script, for src/cli/launch.cts to start.
// Modules still initialize only when they are first imported.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { build, type Plugin } from 'esbuild';

const SOURCE = resolve('src');
const OUTPUT = resolve('dist/cli');

/** The dependencies that every command loads. The others stay outside. */
const INLINED = { commander: 'LICENSE', 'signal-exit': 'LICENSE.txt' };
/** Node's modules that take milliseconds to load, and that most runs import but never call. */
const DEFERRED = ['node:child_process', 'node:net', 'node:tty', 'node:zlib'];

const ENTRY = `
  export const run = (words) => import('./cli/main.js').then(({ main }) => main(words));
  export const startCommandLine = (worker) => import('./cli/start.js').then(({ start }) => start(worker));
  export const startWorker = () => import('./io/threads/worker.js');`;

const sourceFiles = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => join(SOURCE, file))
  .sort();

/** The code for the URL that a source file has when it is compiled on its own. */
function urlOf(file: string): string {
  return `(distUrl + ${JSON.stringify(relative(SOURCE, file).replaceAll(sep, '/').replace(/\.ts$/, '.js'))})`;
}

/** Stands in for src/io/threads/modules.ts. Only a module that names its own URL can be asked for by it. */
function threadModules(): string {
  const entries = sourceFiles
    .filter((file) => readFileSync(file, 'utf8').includes('import.meta.url'))
    .map((file) => `case ${urlOf(file)}: return import(${JSON.stringify(file)});`);
  return `export const WORKER_URL = launcherPath;
    export function importModule(url) { switch (url) { ${entries.join('\n')} } }`;
}

const keepModuleUrls: Plugin = {
  name: 'keep-module-urls',
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const text = path === join(SOURCE, 'io/threads/modules.ts') ? threadModules() : readFileSync(path, 'utf8');
      // A computed import is matched against the files on disk, which are TypeScript.
      const contents = text.replaceAll('import.meta.url', urlOf(path)).replace(/(import\(`[^`]*)\.js`/g, '$1.ts`');
      return { contents, loader: 'ts' };
    });
  },
};

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const licences = Object.entries(INLINED).map(
  ([name, file]) => `/* ${name}\n\n${readFileSync(join('node_modules', name, file), 'utf8')}*/`,
);

const { outputFiles } = await build({
  stdin: { contents: ENTRY, resolveDir: SOURCE },
  bundle: true,
  external: Object.keys(dependencies).filter((name) => !(name in INLINED)),
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  supported: { 'dynamic-import': false },
  minify: true,
  plugins: [keepModuleUrls],
  write: false,
});

const code = `(function (load, launcherPath) { 'use strict';
const module = {}, distUrl = new URL('..', load('node:url').pathToFileURL(launcherPath)).href;
const require = (name) =>
  name === 'node:module' ? { createRequire: () => load }
  : ${JSON.stringify(DEFERRED)}.includes(name) ? new Proxy({}, { get: (_, key) => load(name)[key] })
  : load(name);
(function () { ${outputFiles[0].text} })();
return module.exports; })
${licences.join('\n')}`
  // The launcher reads it as Latin-1, which is fastest. Regular expressions are all that esbuild leaves unescaped.
  .replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
writeFileSync(join(OUTPUT, 'bundle.js'), code);
