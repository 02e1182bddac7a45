import { quote } from '../../../model/errors.js';
import { isComment } from '../../spec/table-heading.js';
import { PROVENANCE } from '../headers.js';
import type { SumRules } from './keyed-sums.js';
import { spellTotal } from './totals.js';

const SAMPLE_CHARACTERS = 4 * 1024 * 1024;
const MAX_COMMENTS = 1000;

/** What the first rows of each chunk's table tell of the keys that come twice in it, and of its comments. */
export class RepeatedRows {
  /** The first row that repeats an earlier one of its table. */
  private example: string | undefined;
  private hasUnequalRepeat = false;
  private rowCount = 0;
  private keyCount = 0;
  private firstTotals: string | undefined;
  private hasSeveralTotals = false;
  /** By their text without numbers. */
  private readonly comments = new Map<string, { readonly line: string; readonly table: number }>();
  private tableCount = 0;
  private changedComment: string | undefined;

  constructor(private readonly parse: SumRules['parse']) {}

  /** A repeated row, if the rows look like a list of the tool's own: it repeats few keys, with the same numbers. */
  get repeatInList(): string | undefined {
    const isList = !this.hasUnequalRepeat && this.hasSeveralTotals && 2 * this.keyCount >= this.rowCount;
    return isList ? this.example : undefined;
  }

  describeComments(): string | undefined {
    if (this.changedComment === undefined) return undefined;
    return `--sum does not add up comments, so ${quote(this.changedComment)} is one chunk's alone. Take the # off that line, or use --reduce`;
  }

  async add(table: AsyncIterable<readonly string[]>): Promise<void> {
    const seen = new Map<string, string>();
    let size = 0;
    this.tableCount++;
    for await (const lines of table) {
      for (const line of lines) {
        size += line.length;
        if (isComment(line)) this.addComment(line);
        else this.addRow(line, seen);
      }
      if (size > SAMPLE_CHARACTERS) break;
    }
    this.keyCount += seen.size;
  }

  private addRow(line: string, seen: Map<string, string>): void {
    const { key, totals } = this.parse(line);
    const text = totals.map(spellTotal).join();
    const known = seen.get(key);
    this.rowCount++;
    this.firstTotals ??= text;
    this.hasSeveralTotals ||= text !== this.firstTotals;
    if (known === undefined) seen.set(key, text);
    else if (known === text) this.example ??= line;
    else this.hasUnequalRepeat = true;
  }

  private addComment(line: string): void {
    if (PROVENANCE.test(line)) return;
    const words = line.replace(/\d+/g, '0');
    const known = this.comments.get(words);
    if (known === undefined) {
      if (this.comments.size < MAX_COMMENTS) this.comments.set(words, { line, table: this.tableCount });
    } else if (known.table !== this.tableCount && known.line !== line && line.includes('\t'))
      this.changedComment ??= line;
  }
}
