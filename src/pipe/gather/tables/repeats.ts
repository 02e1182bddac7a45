import { quote } from '../../../model/errors.js';
import type { Outcome } from '../../spec/result.js';
import { isNumber } from '../../spec/table-heading.js';
import { areDistinct, isNearCore, sampleTable, type TableSample } from './table-sample.js';

type Cells = readonly string[];

const MOST_SAMPLES = 64;

/** Finds, in the first lines of the first chunks, that each wrote a table of its own where one was wanted. */
export class Repeats {
  private readonly headingLines = new Set<string>();
  private repeatedHeading: string | undefined;
  /** A heading that a tool writes for each record is no sign of anything. */
  private hasRecurringHeading = false;
  private readonly keyings = [
    new RepeatedKeys((cells) => cells.filter((cell) => !isNumber(cell))),
    ...[1, 2, 3].map((count) => new RepeatedKeys((cells) => (count < cells.length ? cells.slice(0, count) : []))),
  ];
  private sampleCount = 0;
  /** Whether any table is other than a row for each record, or for each place in its chunk. */
  private isOfRecords = true;
  private isOfPlaces = true;

  async add(outcome: Outcome): Promise<void> {
    const sample = this.sampleCount < MOST_SAMPLES ? await sampleTable(outcome) : undefined;
    if (sample === undefined) return;
    this.sampleCount++;
    this.addHeading(sample);
    const { rows, heading } = sample;
    if (rows.length === 0) return;
    this.isOfRecords &&= ((outcome.output?.keptRecords ?? 0) - heading.length) % outcome.fedRecords === 0;
    this.isOfPlaces &&= rows.every(
      (cells) =>
        isNearCore(cells[0], cells[1], outcome) || (rows.length > 256 && isNearCore(undefined, cells[0], outcome)),
    );
    for (const keying of this.keyings) keying.add(rows);
  }

  describe(): string | undefined {
    const heading = this.hasRecurringHeading ? undefined : this.repeatedHeading;
    const key = this.isOfRecords || this.isOfPlaces ? undefined : this.keyings.find(({ example }) => example)?.example;
    const repeated = [heading && `heading (${quote(heading)})`, key && `keys (${quote(key)})`].filter(Boolean);
    if (repeated.length === 0) return undefined;
    const ways =
      '--sum adds up columns, --columns keeps rows by position, --header-lines keeps one heading, and --reduce runs a script of yours';
    return `the chunks repeat each other's ${repeated.join(' and ')}, so the result is one table after another. ${ways}. If it is meant so, give --header-lines 0`;
  }

  private addHeading({ heading, lines }: TableSample): void {
    const own = new Set(heading.filter((line) => line !== ''));
    this.hasRecurringHeading ||= lines.includes([...own][0]);
    this.repeatedHeading ??= [...own].findLast((line) => this.headingLines.has(line));
    for (const line of own) this.headingLines.add(line);
  }
}

/** For one guess at the cells that make a row's key. */
class RepeatedKeys {
  private readonly known = new Set<string>();
  private isKey = true;
  private laterRows = 0;
  private repeats = 0;
  private first: string | undefined;

  constructor(private readonly keyOf: (cells: Cells) => Cells) {}

  /** A key that was repeated, if most were, and too many for chance. */
  get example(): string | undefined {
    return this.isKey && this.repeats >= 2 && 2 * this.repeats > this.laterRows ? this.first : undefined;
  }

  add(rows: readonly Cells[]): void {
    if (!this.isKey) return;
    const keys = rows.map((cells) => this.keyOf(cells).join(' '));
    this.isKey = areDistinct(keys);
    const repeated = keys.filter((key) => key !== '' && this.known.has(key));
    if (this.known.size > 0) this.laterRows += keys.length;
    this.repeats += repeated.length;
    this.first ??= repeated[0];
    for (const key of keys) this.known.add(key);
  }
}
