import { ANYTHING_GOES, asRow, asText, isAbsent } from './row.js';

/**
 * The columns of a record's text that its fields would spell in another way, such as `0.50` for 0.5.
 * They are numbered as in awk: from 1, and 0 for the whole record.
 */
export type Spelling = Record<string, string>;

const MOST_TRIED_SINGLY = 32;

export function findSpelling(plain: readonly string[], spelled: readonly string[]): Spelling | undefined {
  if (plain.length !== spelled.length) return { 0: spelled.join('\t') };
  let spelling: Spelling | undefined;
  for (let index = 0; index < plain.length; index++) {
    if (plain[index] === spelled[index]) continue;
    spelling ??= {};
    spelling[index + 1] = spelled[index];
  }
  return spelling;
}

/**
 * The columns with those spellings that still mean what the fields say, or undefined if none does.
 * That is how an edit to a field wins over a spelling that the tool passed along unread.
 */
export function applySpelling(
  plain: readonly string[],
  spelling: unknown,
  meansTheSame: (columns: readonly string[]) => boolean,
): readonly string[] | undefined {
  if (isAbsent(spelling)) return undefined;
  const entries = Object.entries(asRow(spelling, 'spelling')).filter(([, text]) => !isAbsent(text));
  const all = respell(plain, entries);
  if (meansTheSame(all)) return all;
  if (entries.length === 1 || entries.length > MOST_TRIED_SINGLY) return undefined;
  let kept: readonly string[] | undefined;
  for (const entry of entries) {
    const tried = respell(kept ?? plain, [entry]);
    if (meansTheSame(tried)) kept = tried;
  }
  return kept;
}

function respell(plain: readonly string[], entries: readonly (readonly [string, unknown])[]): string[] {
  const columns = [...plain];
  for (const [key, text] of entries) {
    if (key === '0') return asText(text, 'spelling', ANYTHING_GOES).split('\t');
    if (/^\d+$/.test(key) && Number(key) <= columns.length) columns[Number(key) - 1] = asText(text, 'spelling');
  }
  return columns;
}
