import { basename } from 'node:path';
import { describeTool } from '../spec/placeholders.js';
import type { Settings } from '../spec/settings.js';

interface CommandLine {
  readonly argv: readonly string[];
  readonly text: string;
}

const CONDA_STREAMS = ['--no-capture-output', '--live-stream', '-s'];

export function withPrefix<T extends CommandLine>(line: T, { prefix, shell }: Pick<Settings, 'prefix' | 'shell'>): T {
  if (prefix === undefined) return line;
  const words = withCondaStreams(prefix);
  const text = shell === undefined ? line.text : describeTool({ command: line.argv.with(-1, line.text) });
  return { ...line, argv: [...words, ...line.argv], text: `${describeTool({ command: words })} ${text}` };
}

/** By default `conda run` gives the tool no stdin, and holds back its output as text. */
function withCondaStreams(words: readonly string[]): readonly string[] {
  const at = words.findIndex((word, at) => word === 'run' && basename(words[at - 1] ?? '') === 'conda');
  if (at < 0 || words.slice(at).some((word) => CONDA_STREAMS.includes(word))) return words;
  return words.toSpliced(at + 1, 0, CONDA_STREAMS[0]);
}
