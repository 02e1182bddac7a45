import { quote, UsageError } from './errors.js';

/** Checks options by name, where they are given. */
export function checkWholeNumbers(
  options: Readonly<Record<string, number | undefined>>,
  least = 0,
  most = Infinity,
): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || (Number.isSafeInteger(value) && value >= least && value <= most)) continue;
    const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new UsageError(`${name} must be a whole number ${range}, not ${value}`);
  }
}

export function checkChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new UsageError(`${name} must be one of ${choices.join(', ')}, not ${quote(String(value))}`);
}
