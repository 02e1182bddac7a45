import type { Scan } from '../store/scan.js';
import type { Seeker } from '../store/store.js';
import type { Budget } from './budget.js';
import { ChunkBuilder } from './chunk-builder.js';

/** PickInput records into chunks, which it hands on as soon as they are whole. */
export interface Cutter {
  add(input: number, record: Scan): void;
  /** Passes over records that matter to no cut, if it can. */
  seek?(scan: Scan, seeker: Seeker): void;
  finish(): void;
}

export interface RecordRules {
  readonly inputCount: number;
  readonly budget: Budget;
  /** Records of the first input in a chunk. Absent where the budget decides. */
  readonly chunkRecords?: number;
  /** Inputs that are read side by side. Each is at the same record when the first one's is added. */
  readonly sideBySide?: readonly Scan[];
  emit(builder: ChunkBuilder): void;
}

/** Cuts between records, whatever their positions, but never between mates in any input. */
export class RecordCutter implements Cutter {
  private builder: ChunkBuilder;
  private leadingRecords = 0;
  private firstRecord = 0;

  constructor(private readonly rules: RecordRules) {
    this.builder = new ChunkBuilder(rules.inputCount);
  }

  add(input: number, { offset, size, isAttached }: Scan): void {
    const { budget, chunkRecords, sideBySide } = this.rules;
    if (input === 0) {
      const isFull = chunkRecords === undefined ? budget.isUsedUp : this.leadingRecords >= chunkRecords;
      if (isFull && !isAttached && !sideBySide?.some((scan) => scan.isAttached)) this.finish();
      this.leadingRecords++;
    }
    this.builder.feed(input, offset, size);
    this.builder.own(size);
    budget.spent += size;
  }

  finish(): void {
    const { builder, rules } = this;
    rules.budget.renew();
    if (builder.records === 0) return;
    builder.firstRecord = this.firstRecord;
    this.firstRecord += builder.records;
    this.builder = new ChunkBuilder(rules.inputCount);
    this.leadingRecords = 0;
    rules.emit(builder);
  }
}
