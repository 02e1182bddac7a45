import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import test from 'ava';
import { writeExampleData } from './example-data.js';
import { BIN, ROOT, shell } from './run.js';
import { scratch } from './scratch.js';

const BLOCK = /^```(sh|js|console)\n(.*?)^```/gms;
// Its comments, and then one command: with its here-document or continued lines, and after any assignment that it needs.
const COMMAND = /^((?:#.*\n)*)((?:\w+=\$\(.*\n)?(?:.*<<'END'\n[\s\S]*?\nEND|(?:.*\\\n)*[^#\n].*))\n/gm;
const PROMPTED = /^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm;
const PEERS = ['samtools', 'bcftools', 'freebayes', 'bedtools', 'bwa', 'minimap2', 'bgzip:tabix', 'tabix'];

/**
 * A page's examples in order: each `js` block, each command of an `sh` block with the `comment` above it, and each
 * command after a `$` in a `console` block with the output that is `shown`. Other blocks are not for running here.
 */
export function readExamples(page) {
  return [...readFileSync(join(ROOT, page), 'utf8').matchAll(BLOCK)].flatMap(([, language, body]) => {
    if (language === 'js') return [{ language, code: body }];
    if (language === 'console') return [...body.matchAll(PROMPTED)].map(([, code, shown]) => ({ code, shown }));
    return [...body.matchAll(COMMAND)].map(([, comment, code]) => ({ code, comment: comment.slice(2).trim() }));
  });
}

/** The programs that the code calls, for `needing`. */
export function peersIn(code) {
  return PEERS.filter((peer) => new RegExp(`\\b${peer.split(':')[0]}\\b`).test(code.replace(/ # .*/g, '')));
}

/** Call once in a test file. Gives a function that makes a folder with the examples' files, and lociflow installed. */
export function prepareProjects() {
  const data = mkdtempSync(join(tmpdir(), 'lociflow-test-'));
  test.before(() => writeExampleData((name) => join(data, name)));
  test.after.always(() => rmSync(data, { recursive: true }));
  return (t) => {
    const path = scratch(t);
    cpSync(data, path(), { recursive: true, preserveTimestamps: true });
    mkdirSync(path('node_modules/.bin'), { recursive: true });
    symlinkSync(ROOT, path('node_modules/lociflow'));
    symlinkSync(BIN, path('node_modules/.bin/lociflow'));
    const env = { PATH: path('node_modules/.bin') + delimiter + process.env.PATH };
    // `head` ends a pipe early, which is no failure.
    const prelude = 'set -e; head() { command head "$@"; cat > /dev/null; }';
    return { path, run: (script, input) => shell(`${prelude}\n${script}`, { cwd: path(), env, input }) };
  };
}
