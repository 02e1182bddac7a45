import { UsageError } from '../../model/errors.js';
import { quoteWord } from '../../model/quote-word.js';
import type { Argument } from './parse-arguments.js';
import type { Preset, Refusal } from './preset.js';

/** A value with one of these is made for each chunk. */
const OF_A_CHUNK = /(?<!\$)\{(?:region|bed|chunk|input(?:s|\d*)|output)\}/;

/** Refuses the arguments that would make a result wrong, or lose it. */
export function checkArguments(preset: Preset, given: readonly Argument[], hasTargets: boolean): void {
  const refusals = (preset.arguments?.refused ?? []).filter(({ withTargets }) => hasTargets || !withTargets);
  for (const argument of given) {
    const refusal = refusals.find((candidate) => applies(candidate, argument));
    if (refusal !== undefined) {
      throw new UsageError(`the preset ${preset.name} can't take ${describe(argument)}: ${refusal.reason}`);
    }
  }
}

/** With one word too many, a tool may take it for its input, and each chunk would then give the whole result. */
export function checkOperands(
  { name, arguments: rules }: Preset,
  words: readonly string[],
  given: readonly Argument[],
): void {
  const wanted = rules?.operands;
  if (wanted === undefined) return;
  const found = given.filter((argument) => argument.name === undefined);
  if (found.length > wanted.length) {
    const extra = quoteWord(found[wanted.length].word);
    throw new UsageError(
      `the preset ${name} can't take ${extra}: the tool would take it for a file. Inputs go among lociflow's, before the --`,
    );
  }
  // The word after an unknown option may be an operand too.
  const isAllKnown = words.every((word) => given.some((argument) => [argument.word, argument.value].includes(word)));
  if (found.length < wanted.length && isAllKnown) {
    throw new UsageError(`the preset ${name} needs ${wanted[found.length]}, after the --`);
  }
}

function applies({ options = [], operands = false, unless }: Refusal, { name, value }: Argument): boolean {
  if (!(name === undefined ? operands : options.includes(name))) return false;
  return value === undefined || !(OF_A_CHUNK.test(value) || (unless !== undefined && new RegExp(unless).test(value)));
}

function describe({ name, word }: Argument): string {
  return name === undefined || name === word ? quoteWord(word) : `${name}, given as ${quoteWord(word)}`;
}
