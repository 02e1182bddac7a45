// The rules for the layout of src. Each takes a map from a path within src to its text, and lists what breaks the rule.
import { posix } from 'node:path';

/** Each imports only from those before it. */
const LAYERS = ['model', 'io', 'formatters', 'streams', 'pipe', 'tools', 'cli', 'exports', 'index.ts'];
/** The folders of src/pipe, whose loose files are the entry points. Each imports only from the rows below its own. */
const PIPE_ROWS = [
  ['.'],
  ['driver'],
  ['executors', 'report'],
  ['task', 'gather'],
  ['workdir'],
  ['plan'],
  ['store'],
  ['spec', 'process'],
];
/** Imports that reach past a package's public API. With @gmod/cram that is done through the class that it exports. */
const PRIVATE_IMPORTS = {
  hyparquet: /^hyparquet\//,
  'hyparquet-writer': /^hyparquet-writer\//,
  '@gmod/cram': /^@gmod\/cram(?:\/|$)/,
};

const IMPORT = /\b(?:from |import |import\(\s*|require\()(['"`])([^'"`\n]+)\1/g;
const COMMENT = /^\s*(?:\/\/|\/?\*).*/gm;

/** Static, type and dynamic imports, as `[file, target]`. A target is a package's name or a path within src. */
function listImports(sources) {
  return [...sources].flatMap(([file, text]) =>
    [...text.replace(COMMENT, '').matchAll(IMPORT)].flatMap(([, , specifier]) => {
      if (!specifier.startsWith('.')) return [[file, specifier]];
      const target = posix.join(posix.dirname(file), specifier).replace(/js$/, 'ts');
      // A computed import may be of any file that it fits.
      const [start, computed] = target.split('${');
      const targets =
        computed === undefined ? [target] : [...sources.keys()].filter((other) => other.startsWith(start));
      return targets.map((each) => [file, each]);
    }),
  );
}

function importsWhere(sources, isWrong) {
  return listImports(sources)
    .filter(([file, target]) => isWrong(file, target))
    .map(([file, target]) => `${file} imports ${target}`);
}

const layerOf = (file) => LAYERS.indexOf(file.split('/')[0]);

export function findLayerBreaks(sources) {
  const isIo = (target) => /^node:(?:fs|net|http|child_process|worker_threads)/.test(target);
  return [
    ...[...sources.keys()].filter((file) => layerOf(file) < 0).map((file) => `${file} is in no layer`),
    ...importsWhere(
      sources,
      (file, target) => layerOf(target) > layerOf(file) || (layerOf(file) === 0 && isIo(target)),
    ),
  ];
}

export function findCircles(sources) {
  const targetsOf = new Map([...sources.keys()].map((file) => [file, new Set()]));
  for (const [file, target] of listImports(sources)) if (sources.has(target)) targetsOf.get(file).add(target);
  const [circles, done] = [[], new Set()];
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(' > '));
    else if (!done.has(file)) {
      for (const target of targetsOf.get(file)) visit(target, [...trail, file]);
      done.add(file);
    }
  };
  for (const file of sources.keys()) visit(file, []);
  return circles;
}

const isInPipe = (file) => file.startsWith('pipe/');
const pipeFolderOf = (file) => posix.dirname(file.slice('pipe/'.length)).split('/')[0];
const pipeRowOf = (file) => PIPE_ROWS.findIndex((row) => row.includes(pipeFolderOf(file)));

export function findPipeOrderBreaks(sources) {
  const isWrong = (file, target) => {
    if (!isInPipe(file)) return false;
    if (!isInPipe(target)) return pipeFolderOf(file) === 'process' && /^(?:formatters|streams)\//.test(target);
    return pipeFolderOf(target) !== pipeFolderOf(file) && pipeRowOf(target) <= pipeRowOf(file);
  };
  const strays = [...sources.keys()].filter((file) => isInPipe(file) && pipeRowOf(file) < 0);
  return [...strays.map((file) => `${file} is in no row`), ...importsWhere(sources, isWrong)];
}

/** Questions that one place answers for all, and the files that may not ask them. */
const CONFINED = [
  [/\bisUrl\b/, (file) => !file.startsWith('io/')],
  [/\binstanceof RecordReader\b/, () => true],
  [/(['"`])slurm\1/, (file) => isInPipe(file) && pipeFolderOf(file) !== 'executors'],
];

export function findStrayBranches(sources) {
  return [...sources].flatMap(([file, text]) =>
    CONFINED.flatMap(([pattern, isBarred]) => {
      const found = isBarred(file) ? pattern.exec(text.replace(COMMENT, '')) : null;
      return found === null ? [] : [`${file} has ${found[0]}`];
    }),
  );
}

export function findSecondAdapters(sources) {
  const imports = listImports(sources);
  return Object.entries(PRIVATE_IMPORTS).flatMap(([name, pattern]) => {
    const files = new Set(imports.filter(([, target]) => pattern.test(target)).map(([file]) => file));
    return files.size > 1 ? [`${name} is reached into by ${[...files].join(', ')}`] : [];
  });
}
