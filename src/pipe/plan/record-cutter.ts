import type { Scan } from '../store/scan.js';
import type { Budget } from './budget.js';
import { Draft } from './draft.js';
import type { Leaper } from './leaper.js';

/** Turns records into drafts of chunks, which it hands on as soon as they are whole. */
export interface Cutter {
  add(input: number, record: Scan): void;
  /** Passes over records that matter to no cut, if it can. */
  leap?(leaper: Leaper): void;
  finish(): void;
}

export interface RecordRules {
  readonly inputCount: number;
  readonly budget: Budget;
  /** Records of the first input in a chunk. Absent where the budget decides. */
  readonly chunkRecords?: number;
  emit(draft: Draft): void;
}

/** Cuts between records, whatever their positions, but never between mates. */
export class RecordCutter implements Cutter {
  private draft: Draft;
  private leadingRecords = 0;
  private firstRecord = 0;

  constructor(private readonly rules: RecordRules) {
    this.draft = new Draft(rules.inputCount);
  }

  add(input: number, { offset, size, isAttached }: Scan): void {
    const { budget, chunkRecords } = this.rules;
    if (input === 0) {
      const isFull = chunkRecords === undefined ? budget.isUsedUp : this.leadingRecords >= chunkRecords;
      if (isFull && !isAttached) this.finish();
      this.leadingRecords++;
    }
    this.draft.feed(input, offset, size);
    this.draft.own(size);
    budget.spent += size;
  }

  finish(): void {
    const { draft, rules } = this;
    rules.budget.renew();
    if (draft.records === 0) return;
    draft.firstRecord = this.firstRecord;
    this.firstRecord += draft.records;
    this.draft = new Draft(rules.inputCount);
    this.leadingRecords = 0;
    rules.emit(draft);
  }
}
