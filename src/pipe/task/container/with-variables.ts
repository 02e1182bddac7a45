import { quote, UsageError } from '../../../model/errors.js';
import { quoteWord } from '../../../model/quote-word.js';

/**
 * A command that first sets variables for an engine: `copies` from the variables that they name, and then `fixed`.
 * A shell does that, so that the values, which may be secret, are in no word of it.
 */
export function withVariables(
  argv: readonly string[],
  copies: readonly (readonly [name: string, from: string])[],
  fixed: Readonly<Record<string, string>> = {},
): string[] {
  const [, bad] = copies.find(([, from]) => !/^[A-Za-z_]\w*$/.test(from)) ?? [];
  if (bad !== undefined) {
    throw new UsageError(`--env ${quote(bad)} can't be passed to this engine. Use letters, digits and _ in its name`);
  }
  const assignments = [
    ...copies.map(([name, from]) => `${name}="$${from}"`),
    ...Object.entries(fixed).map(([name, value]) => `${name}=${quoteWord(value)}`),
  ];
  return ['/bin/sh', '-c', `export ${assignments.join(' ')}; exec "$@"`, 'sh', ...argv];
}
