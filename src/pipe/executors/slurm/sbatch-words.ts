import { quote, UsageError } from '../../../model/errors.js';
import { MEBIBYTE } from '../../../model/memory-size.js';
import { OWN_MEMORY } from '../../process/memory-limits.js';

/** Options that lociflow sets itself, or under which it could not follow the jobs. */
const RESERVED = /^(?:-[aJoeMW]|--(?:array|job-name|output|error|clusters?|wait|wrap|test-only)(?:=|$))/;

/** Asks for the tool's memory and that of run-chunk, unless the user's words ask for some. */
export function memoryWords(memory: number | undefined, given: readonly string[]): string[] {
  if (memory === undefined || given.some((word) => /^--mem(?:-per-[cg]pu)?(?:=|$)/.test(word))) return [];
  return [`--mem=${Math.ceil((memory + OWN_MEMORY) / MEBIBYTE)}M`];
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
