import { quote } from '../../../model/errors.js';
import { SeamError } from '../../spec/errors.js';
import type { FilteredOutput, Outcome } from '../../spec/result.js';
import type { SummedColumns } from '../../spec/table-sums.js';
import { readSliceBytes, splitLines } from '../../store/tables/whole-rows.js';
import { KeyedSums, type SumRules } from './keyed-sums.js';
import { LineCursor, LineFile } from './line-file.js';
import { RepeatedRows } from './repeated-rows.js';
import { addRow, parseRow, spellRow } from './summed-rows.js';
import { spellTotal } from './totals.js';

/**
 * The sum of the chunks' tables. While all list the same keys in the same order they are added row by row. If that
 * lasts, and the list is the tool's own, as a BED file's rows are, then rows with one key stay apart as in a serial run.
 */
export class TableSum {
  readonly repeats: RepeatedRows;
  private readonly rules: SumRules;
  /** The sum so far, while it is by row. */
  private byRow: LineFile | undefined;
  private byKey: KeyedSums | undefined;
  private tableCount = 0;
  private rowCount = 0;
  private firstRow: { readonly key: string; readonly totals: string } | undefined;
  private hasSeveralKeys = false;
  private hasSeveralTotals = false;
  private hasOnlyOnes = true;
  /** Whether each table has as many rows as its chunk has records, or a multiple of that. */
  private followsRecords = true;
  private hasEmptyTable = false;

  constructor(columns: SummedColumns, createPath: () => string) {
    this.rules = {
      parse: (line) => parseRow(line, columns),
      spell: (row) => spellRow(row, columns),
      createFile: () => new LineFile(createPath),
    };
    this.repeats = new RepeatedRows(this.rules.parse);
  }

  /** Hears of every run, even of one that wrote nothing. */
  note({ status, output, fedRecords, isUnplaced }: Outcome): void {
    if (status !== 'complete') return;
    const rows = output?.keptRecords ?? 0;
    if (rows === 0) this.hasEmptyTable ||= fedRecords > 0 && !isUnplaced;
    else this.followsRecords &&= rows % fedRecords === 0;
  }

  async add({ kept, keptRecords }: FilteredOutput): Promise<void> {
    if (keptRecords === 0) return;
    const read = (): AsyncGenerator<string[]> => splitLines(readSliceBytes(kept));
    await this.repeats.add(read());
    if (this.tableCount++ === 0) this.rowCount = keptRecords;
    if (this.byKey === undefined && keptRecords === this.rowCount && (await this.addByRow(read()))) return;
    if (this.byKey === undefined) {
      this.byKey = await this.sumByKey(this.rules);
      this.byRow?.remove();
    }
    await this.byKey.addAll(read());
  }

  /** With `mergesAll`, rows with one key never stay apart. */
  async *read(mergesAll: boolean): AsyncGenerator<string[]> {
    const repeat = mergesAll ? undefined : this.repeats.repeatInList;
    if (this.byKey !== undefined) {
      if (repeat !== undefined && !this.followsRecords) throw new SeamError(describeDoubt(repeat));
      yield* this.byKey.read();
    } else if (repeat !== undefined) yield* this.byRow?.read() ?? [];
    else if (!mergesAll && (await this.isOwnList())) yield* this.byRow?.read() ?? [];
    else yield* (await this.sumByKey(this.rules)).read();
  }

  /** Says whether the table has the same keys. If not, nothing was added. */
  private async addByRow(table: AsyncIterable<string[]>): Promise<boolean> {
    const { parse, spell, createFile } = this.rules;
    const earlier = this.byRow && new LineCursor(this.byRow.read());
    const sum = createFile();
    try {
      for await (const lines of table) {
        for (const line of lines) {
          const row = parse(line);
          this.hasOnlyOnes &&= row.totals.every((total) => total === 1);
          const known = earlier && parse(earlier.take() ?? ((await earlier.refill()) as string));
          if (known === undefined) this.noteFirstTable(row.key, row.totals.map(spellTotal).join());
          else if (known.key === row.key) addRow(row.totals, known.totals);
          else {
            sum.remove();
            return false;
          }
          sum.add(spell(row));
        }
      }
    } finally {
      await earlier?.close();
    }
    this.byRow?.remove();
    this.byRow = sum;
    return true;
  }

  private noteFirstTable(key: string, totals: string): void {
    this.firstRow ??= { key, totals };
    this.hasSeveralKeys ||= key !== this.firstRow.key;
    this.hasSeveralTotals ||= totals !== this.firstRow.totals;
  }

  private async isOwnList(): Promise<boolean> {
    if (this.hasEmptyTable || this.followsRecords || this.hasOnlyOnes) return false;
    if (this.tableCount > 1 && this.hasSeveralKeys) return true;
    if (this.rowCount <= 2) return !this.hasSeveralTotals;
    if (!this.hasSeveralTotals) return false;
    // One table can't show that others would have its keys. But a list repeats few, and has the same numbers for those.
    const keyCount = await this.countKeys(this.rules);
    if (keyCount === this.rowCount) return true;
    if (2 * keyCount < this.rowCount) return false;
    const asWholeLines: SumRules = { ...this.rules, parse: (key) => ({ key, totals: [] }), spell: ({ key }) => key };
    return keyCount === (await this.countKeys(asWholeLines));
  }

  private async countKeys(rules: SumRules): Promise<number> {
    let count = 0;
    for await (const lines of (await this.sumByKey(rules)).read()) count += lines.length;
    return count;
  }

  private async sumByKey(rules: SumRules): Promise<KeyedSums> {
    const sums = new KeyedSums(rules);
    if (this.byRow !== undefined) await sums.addAll(this.byRow.read());
    return sums;
  }
}

function describeDoubt(row: string): string {
  const advice = 'Give each row a key of its own, such as a name, or let the tool list the same rows in every chunk';
  return `a chunk has the row ${quote(row)} twice, and the chunks list different keys, so --sum can't tell one count from two. ${advice}`;
}
