import { readFileSync } from 'node:fs';
import test from 'ava';
import { findCommandBreaks, findLibraryBreaks } from './compatibility.js';

// snapshot.test.js holds that the files beside this one are those of the build. Those in released/ are frozen.
const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
const [library, commands] = [read('released/library.txt'), read('released/commands.txt')];

/** Types that were never exported, so that no program can name them. Their members are still compared. */
const RENAMED = { Try: 'Attempt' };

test('the library has all that was released', (t) => {
  for (const name of Object.keys(RENAMED)) t.false(library.includes(`export ${name}\n`), `${name} was exported`);
  const renamed = library.replace(/\w+/g, (word) => (Object.hasOwn(RENAMED, word) ? RENAMED[word] : word));
  t.deepEqual(findLibraryBreaks(renamed, read('library.txt')), []);
});

test('the commands have all that was released', (t) => {
  t.deepEqual(findCommandBreaks(commands, read('commands.txt')), []);
});

function checkEdits(t, findBreaks, released, { allowed, refused }) {
  for (const edit of [...allowed, ...refused]) {
    const edited = released.replace(...edit);
    t.not(edited, released, `${edit[0]} is there to edit`);
    const breaks = findBreaks(released, edited);
    t.is(breaks.length > 0, refused.includes(edit), `${edit.join(' to ')}: ${breaks.join('; ')}`);
  }
}

test('in the library, additions pass, and removals and changes do not', (t) => {
  checkEdits(t, findLibraryBreaks, library, {
    allowed: [
      ['export Aliases\n', '$&export Another\n'],
      [/interface CallOptions .*\n/, '$&    readonly ploidy?: number;\n'],
      ['interface ChunkReport {\n', '$&    readonly host: string;\n'],
      ['interface CompareReadsOptions {', 'interface CompareReadsOptions extends ReadFilter {'],
      [
        'interface CompareReadsOptions {\n    readonly aliases?: Aliases;\n',
        'interface Base {\n    readonly aliases?: Aliases;\n}\n\ninterface CompareReadsOptions extends Base {\n',
      ],
      ["model?: 'threshold'", "model?: 'pooled' | 'threshold'"],
      ['readonly minReads?: number', "$& | 'auto'"],
      ["type Side = 'above'", "$& | 'level'"],
      ["['start', 'clip'", "$&, 'none'"],
      ['hasFlag(bits: number', '$&, all?: boolean'],
      ['        readonly compared: number;\n', '$&        readonly skipped: number;\n'],
    ],
    refused: [
      ['export Aliases\n', ''],
      [/^function formatRegion\(.*\n/m, ''],
      ['    readonly minReads?: number;\n', ''],
      ['readonly minReads?: number', 'readonly minReads: number'],
      ['readonly minReads?: number', '$&[]'],
      [/interface CallOptions .*\n/, '$&    readonly ploidy: number;\n'],
      ['interface CallOptions extends PileupReadOptions', 'interface CallOptions'],
      ["'threshold' | 'germline'", "'threshold'"],
      ["['start', 'clip'", "['start'"],
      ['hasFlag(bits: number', '$&, all: boolean'],
      ['hasFlag(bits: number', 'hasFlag('],
      ["    get kind(): 'alignment';\n", ''],
      ['        readonly compared: number;\n', ''],
    ],
  });
});

test('in the commands, additions pass, and removals and changes do not', (t) => {
  checkEdits(t, findCommandBreaks, commands, {
    allowed: [
      ['lociflow pipe --shell <SCRIPT>\n', '$&lociflow pipe --image <NAME>\n'],
      ['pipe --flank <N>', 'pipe -k, --flank <BASES>'],
      ['start|clip|all', 'start|none|clip|all'],
    ],
    refused: [
      ['lociflow pipe --shell <SCRIPT>\n', ''],
      ['pipe -j, --jobs', 'pipe --jobs'],
      ['pipe --flank <N>', 'pipe --flank'],
      ['pipe --flank <N>', '$& 1|2'],
      ['start|clip|all', 'start|all'],
      ['[INPUT...] -- COMMAND', 'INPUT -- COMMAND'],
    ],
  });
});
