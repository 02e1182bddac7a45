import { DataError, quote } from '../../model/errors.js';
import { parseFloatText } from '../../model/numbers.js';

/** Refuses a field unless it `holds`. `rule` completes "it must be …". */
export function demand(holds: boolean, field: string, text: string, rule: string): void {
  if (!holds) throw new DataError(`the ${field} is ${quote(text)}, but must be ${rule}`);
}

export function demandNumber(field: string, text: string): void {
  demand(parseFloatText(text.trim()) !== undefined, field, text, 'a number');
}

export function demandWholeNumber(field: string, text: string, least: number, most = Number.MAX_SAFE_INTEGER): void {
  const isInRange = /^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most;
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  demand(isInRange, field, text, `a whole number ${range}, in digits`);
}
