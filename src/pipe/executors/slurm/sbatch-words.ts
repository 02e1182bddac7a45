import { quote, UsageError } from '../../../model/errors.js';

const WORD = /(?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+/gs;
const QUOTING = /\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs;
/** Options that lociflow sets itself, or under which it could not follow the jobs. */
const RESERVED = /^(?:-[aJoeMW]|--(?:array|job-name|output|error|clusters?|wait|wrap|test-only)(?:=|$))/;

/** Splits text at spaces, with a shell's quotes and backslashes. Nothing is expanded. */
export function splitWords(text: string): string[] {
  if (text.replace(WORD, '').trim() !== '') throw new UsageError(`--sbatch ${quote(text)} has an unclosed quote`);
  return (text.match(WORD) ?? []).map((word) =>
    word.replace(QUOTING, (_, escaped, single, double) => escaped ?? single ?? double.replace(/\\(["\\$`])/g, '$1')),
  );
}

export function checkSbatchWords(words: readonly string[]): void {
  if (!Array.isArray(words)) throw new UsageError("sbatch must be a list of words, such as ['--mem=4G']");
  const reserved = words.find((word) => RESERVED.test(word));
  if (reserved !== undefined) {
    throw new UsageError(`--sbatch can't take ${quote(reserved)}: lociflow names, logs and follows the arrays itself`);
  }
  // sbatch would take it for the script to run.
  const stray = words.find((word, at) => !/^-[^-]|^--./.test(word) && !/^(?:-\w|--[\w-]+)$/.test(words[at - 1] ?? ''));
  if (stray !== undefined) {
    throw new UsageError(`--sbatch takes options, such as '--partition=short --mem=4G', and ${quote(stray)} is none`);
  }
}
