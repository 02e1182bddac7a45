import type { Likelihood } from '../format.js';

const FIRST_KEY = /^\s*\{\s*"(?:lociflow|kind|format|header)"\s*:/;
const VERSION = /[{,]\s*"lociflow"\s*:\s*\d/;
const SORTED_KEYS = /^\{\s*"format"\s*:\s*"[\w-]+"\s*,\s*"header"\s*:\s*\[/;
const RECORDS = /[{,]\s*"records"\s*:\s*\[/;

/**
 * JSON Lines has its header, and no records, on the first line. All else is for the `json` reader,
 * which also takes values that are spread over lines. Until the first line ends it could be either.
 */
export function probeJson(head: Buffer, layout: 'json' | 'jsonl'): Likelihood | undefined {
  if (!FIRST_KEY.test(head.toString('latin1', 0, 256))) return undefined;
  const text = head.toString('latin1').trimStart();
  const [firstLine] = text.split('\n', 1);
  const hasRecords = RECORDS.test(firstLine);
  // With sorted keys, a long header hides the version. Other JSON that begins with one of these keys is not ours.
  if (!VERSION.test(text) && !SORTED_KEYS.test(text)) return undefined;
  if (!hasRecords && firstLine.length === text.length) return 'likely';
  const found = hasRecords || !firstLine.trimEnd().endsWith('}') ? 'json' : 'jsonl';
  return found === layout ? 'certain' : undefined;
}
