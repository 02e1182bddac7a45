import { ByteWriter } from '../byte-writer.js';
import { LimitError, quote } from '../errors.js';
import { SequenceBuilder } from './build.js';
import type { Sequence, SequenceHeader } from './sequence.js';

/** A sequence of more bases than this comes as several records, so that a chromosome is never held whole. */
export const PART_LENGTH = 1_000_000;

/** Makes records of bases that arrive bit by bit. The width given with a sequence's first part holds for all. */
export class PartBuilder {
  private readonly builder: SequenceBuilder;
  private readonly records: Sequence[] = [];
  private readonly pending = new ByteWriter();
  private partStart = 0;
  private lineWidth: number | undefined;

  constructor(header: SequenceHeader) {
    this.builder = new SequenceBuilder(header);
  }

  add(bases: Buffer, title: Buffer, lineWidth: number | undefined): void {
    for (let at = 0; at < bases.length; ) {
      if (this.pending.length === PART_LENGTH) this.emit(title, lineWidth, true);
      const end = Math.min(bases.length, at + PART_LENGTH - this.pending.length);
      this.pending.copy(bases, at, end);
      at = end;
    }
  }

  end(title: Buffer, lineWidth: number | undefined): void {
    this.emit(title, lineWidth, false);
  }

  /** Drops the sequence under way. False if that is too late, since a part of it has been made. */
  discard(): boolean {
    this.pending.clear();
    return this.partStart === 0;
  }

  /** The records made since the last call. */
  take(): Sequence[] {
    return this.records.splice(0);
  }

  private emit(title: Buffer, lineWidth: number | undefined, isContinued: boolean): void {
    const { pending, partStart } = this;
    if (partStart === 0) this.lineWidth = lineWidth;
    const marks = { lineWidth: this.lineWidth, partStart, isContinued };
    this.records.push(this.builder.build(title, pending.written(), undefined, marks));
    this.partStart = isContinued ? partStart + pending.length : 0;
    pending.clear();
  }
}

/** For work that needs a sequence in one record. */
export function refuseParts(record: Sequence, purpose: string): void {
  if (!record.isContinued) return;
  const limit = PART_LENGTH.toLocaleString('en');
  const reason = `${quote(record.name)} is past the limit of ${limit} bases for FASTA that is ${purpose}`;
  throw new LimitError(`${reason}. Cut it up with \`lociflow extract\``);
}
