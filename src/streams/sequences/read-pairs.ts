import type { Input } from '../../io/open-source.js';
import { DataError, locate, quote, UsageError } from '../../model/errors.js';
import { SequenceBuilder } from '../../model/sequence/build.js';
import { refuseParts } from '../../model/sequence/parts.js';
import { type Sequence, type SequenceHeader, shareName } from '../../model/sequence/sequence.js';
import { peekHeader } from '../peek-header.js';
import { readerOf } from '../reading/capabilities.js';
import type { ReadOptions } from '../reading/options.js';
import { readSequences } from '../reading/read-sequences.js';
import type { RecordReader } from '../reading/record-reader.js';
import type { Source } from '../types.js';

/** The reads of an input that is open. */
export interface MateFile {
  readonly name: string;
  readonly batches: AsyncIterator<{ records: readonly Sequence[] }>;
}

/** One of the two files, read as far as the other has come. */
class Side {
  records: readonly Sequence[] = [];
  readonly name: string;
  private readonly batches: MateFile['batches'];

  constructor({ name, batches }: MateFile) {
    this.name = name;
    this.batches = batches;
  }

  /** Leaves `records` empty only at the end. */
  async fill(): Promise<void> {
    while (this.records.length === 0) {
      const next = await this.batches.next();
      if (next.done) return;
      this.records = next.value.records;
    }
  }

  close(): void {
    this.batches.return?.().catch(() => {});
  }
}

/** Reads the two files of paired reads as one stream, each first read before its mate. Their names must agree. */
export async function* readPairs(
  first: Input | RecordReader<Sequence>,
  second: Input | RecordReader<Sequence>,
  options: ReadOptions = {},
): Source<Sequence> {
  const readers = [toReader(first, options), toReader(second, { ...options, onProgress: undefined })];
  try {
    // One program may be writing both, to FIFOs, so neither file can wait for the other.
    const opened = await Promise.all(readers.map(peekHeader));
    const [header, other] = opened.map((input) => input.header);
    if (header.kind !== other.kind) throw new UsageError(`${header.kind}s and ${other.kind}s can't be read as a pair`);
    const [left, right] = opened.map(({ name = '', source }) => ({ name, batches: source[Symbol.asyncIterator]() }));
    yield* interleaveMates(header as SequenceHeader, left, right);
  } finally {
    for (const reader of readers) reader.close();
  }
}

/** Each first read before its mate, from two files that are open. */
export async function* interleaveMates(header: SequenceHeader, first: MateFile, second: MateFile): Source<Sequence> {
  const [left, right] = [new Side(first), new Side(second)];
  try {
    const builder = new SequenceBuilder(header);
    const marked = (read: Sequence, mate: 1 | 2): Sequence =>
      read.mate === mate ? read : builder.build(read.title, read.bases, read.qualityLetters, { ...read.marks, mate });
    yield { header, records: [] };
    for (let done = 0; ; ) {
      await Promise.all([left.fill(), right.fill()]);
      const count = Math.min(left.records.length, right.records.length);
      if (count === 0) return checkBothEnded(left, right, done);
      const records: Sequence[] = [];
      try {
        for (let index = 0; index < count; index++, done++) {
          checkMates(left.records[index], right.records[index]);
          records.push(marked(left.records[index], 1), marked(right.records[index], 2));
        }
      } catch (error) {
        throw locate(error, { file: `${left.name} and ${right.name}`, place: `record ${done + 1}` });
      }
      for (const side of [left, right]) side.records = side.records.slice(count);
      yield { header, records };
    }
  } finally {
    left.close();
    right.close();
  }
}

function toReader(input: Input | RecordReader<Sequence>, options: ReadOptions): RecordReader<Sequence> {
  return readerOf(input as Source<Sequence>) ?? readSequences(input as Input, options);
}

function checkMates(first: Sequence, second: Sequence): void {
  const isPair = shareName(first, second);
  if (isPair && first.mate !== 2 && second.mate !== 1) {
    for (const read of [first, second]) refuseParts(read, 'read as pairs');
    return;
  }
  const names = `${quote(first.name)} and ${quote(second.name)}`;
  if (isPair) {
    const advice =
      first.mate === second.mate
        ? 'One file may be given twice, or a name may repeat within a file, which marks two reads as mates'
        : 'Give the file of first reads first';
    throw new DataError(`${names} are not a first and a second read. ${advice}`);
  }
  throw new DataError(`${names} are not mates. The two files of a pair must hold the same reads in the same order`);
}

function checkBothEnded(left: Side, right: Side, count: number): void {
  const [ended, other] = left.records.length === 0 ? [left, right] : [right, left];
  if (other.records.length === 0) return;
  const reason = `ends after ${count} reads, but ${other.name} goes on with ${quote(other.records[0].name)}`;
  throw new DataError(`${reason}. It is truncated, or the two are not a pair`, { file: ended.name });
}
