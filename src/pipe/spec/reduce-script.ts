import { UsageError } from '../../model/errors.js';
import { withReferences } from './shell-references.js';
import { PARTS_PLACEHOLDER } from './table-settings.js';

/** One argument of a program holds 128 kB at most. */
const LONGEST_SCRIPT = 120_000;

/** The script of `--reduce`, with references to variables in place of its placeholders. */
export function spellReduceScript(script: string, partCount: number): string {
  let spelled: string;
  try {
    spelled = withReferences(script, PARTS_PLACEHOLDER, partCount);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const reason =
      "{parts} stands for several words, so it can't be a part of a word or of a quoted text, or follow < or >";
    throw new UsageError(`${reason}. Set it apart with spaces, or read the file {parts-list}`);
  }
  if (Buffer.byteLength(spelled) <= LONGEST_SCRIPT) return spelled;
  const advice = 'Use {parts-list}, as in xargs -d "\\n" cat < {parts-list}';
  throw new UsageError(`${partCount} chunks are too many for {parts}. ${advice}`);
}
