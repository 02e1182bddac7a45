import { quote, UsageError } from './errors.js';

const WORD = /(?:[^\s'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+/gs;
const QUOTING = /\\(.)|'([^']*)'|"((?:[^"\\]|\\.)*)"/gs;

/** Splits an option's text at spaces, with a shell's quotes and backslashes. Nothing is expanded. */
export function splitWords(text: string, option: string): string[] {
  if (text.replace(WORD, '').trim() !== '') throw new UsageError(`${option} ${quote(text)} has an unclosed quote`);
  return (text.match(WORD) ?? []).map((word) =>
    word.replace(QUOTING, (_, escaped, single, double) => escaped ?? single ?? double.replace(/\\(["\\$`])/g, '$1')),
  );
}
