import { type Aliases, type ContigKey, createContigKey } from '../../../model/aliases.js';
import type { Alignment } from '../../../model/alignment/alignment.js';
import { Flag } from '../../../model/alignment/flags.js';
import { NAME_AT } from '../../../model/alignment/layout.js';
import { checkSameAssembly, checkSharedContigs } from '../../../model/contig-names.js';
import { emitWarning } from '../../../model/warnings.js';
import { checkKind } from '../../../streams/check-kind.js';
import { defineStep } from '../../../streams/kernels/step.js';
import { stepStage } from '../../../streams/kernels/step-stage.js';
import type { PeekedSource } from '../../../streams/peek-header.js';
import { sort } from '../../../streams/sorting/sort.js';
import type { Sink, Source } from '../../../streams/types.js';
import { withBothInputs } from './both-inputs.js';

export interface CompareReadsOptions {
  readonly aliases?: Aliases;
  readonly threads?: number;
  readonly onWarning?: (message: string) => void;
}

export interface ReadComparison {
  readonly onlyInFirst: number;
  readonly onlyInSecond: number;
  readonly inBoth: number;
  /** How many of the reads in both differ: in any of these ways, and in each. */
  readonly differing: Readonly<
    Record<'any' | 'position' | 'mappingQuality' | 'duplicateFlag' | 'baseQualities', number>
  >;
}

const SORT_MEMORY = 24 * 1024 * 1024;
const MATE_FLAGS = 0xc0;

const primaryOnly = defineStep<undefined, Alignment>(import.meta.url, 'comparedReads', (_, header) => ({
  header,
  apply: (reads) => reads.filter((read) => !read.hasFlag(Flag.secondary | Flag.supplementary)),
}));

/** Pairs the primary alignments of two inputs by name and mate number, and counts how they differ. */
export function compareReads(
  other: Source<Alignment>,
  options: CompareReadsOptions = {},
): Sink<Alignment, ReadComparison> {
  const { aliases, threads, onWarning = emitWarning } = options;
  return (source, context) =>
    withBothInputs(source, other, async (...inputs) => {
      for (const input of inputs) checkKind(input, 'alignment');
      const [one, another] = inputs.map(describeContigs);
      checkSameAssembly(one, another, aliases);
      checkSharedContigs(one, another, aliases, onWarning);
      const byName = sort<Alignment>({
        by: 'name',
        lexicographic: true,
        memory: SORT_MEMORY,
        threads,
        keepsSpelling: false,
      });
      const cursors = inputs.map(
        (input) => new ReadCursor(byName(stepStage(primaryOnly, undefined)(input.source), context)),
      );
      try {
        const comparison = await pairReads(cursors[0], cursors[1], createContigKey(aliases));
        cursors.forEach(({ repeatCount }, index) => {
          if (repeatCount === 0) return;
          const reason = `${repeatCount} primary reads share their name and mate number with another`;
          onWarning(`${[one, another][index].name}: ${reason}. They are paired in the order of the files`);
        });
        return comparison;
      } finally {
        for (const cursor of cursors) await cursor.close();
      }
    });
}

function describeContigs({ name, header: { dictionary } }: PeekedSource<Alignment>, index: number) {
  const contigs = dictionary.contigs.map((contig) => contig.name);
  return { name: name ?? `input ${index + 1}`, dictionary, contigs, isComplete: true };
}

class ReadCursor {
  /** Absent when `refill` is due, and at the end. */
  read: Alignment | undefined;
  repeatCount = 0;
  private previous: Alignment | undefined;
  private reads: readonly Alignment[] = [];
  private next = 0;
  private readonly batches;

  constructor(source: Source<Alignment>) {
    this.batches = source[Symbol.asyncIterator]();
  }

  advance(): void {
    this.read = this.reads[this.next++];
    if (this.read === undefined) return;
    if (this.previous !== undefined && compareNames(this.previous, this.read) === 0) this.repeatCount++;
    this.previous = this.read;
  }

  /** Returns false at the end. */
  async refill(): Promise<boolean> {
    while (this.read === undefined) {
      const batch = await this.batches.next();
      if (batch.done) return false;
      this.reads = batch.value.records;
      this.next = 0;
      this.advance();
    }
    return true;
  }

  async close(): Promise<void> {
    await this.batches.return?.();
  }
}

async function pairReads(first: ReadCursor, second: ReadCursor, keyOf: ContigKey): Promise<ReadComparison> {
  const differing = { any: 0, position: 0, mappingQuality: 0, duplicateFlag: 0, baseQualities: 0 };
  const counts = { onlyInFirst: 0, onlyInSecond: 0, inBoth: 0, differing };
  for (let [firstHasMore, secondHasMore] = [true, true]; ; ) {
    if (firstHasMore && first.read === undefined) firstHasMore = await first.refill();
    if (secondHasMore && second.read === undefined) secondHasMore = await second.refill();
    const one = first.read;
    const other = second.read;
    if (one === undefined && other === undefined) return counts;
    const order = one === undefined ? 1 : other === undefined ? -1 : compareNames(one, other);
    counts[order < 0 ? 'onlyInFirst' : order > 0 ? 'onlyInSecond' : 'inBoth']++;
    if (order === 0) countDifferences(one as Alignment, other as Alignment, keyOf, differing);
    if (order <= 0) first.advance();
    if (order >= 0) second.advance();
  }
}

/** The order of the sort: the bytes of the name, with its closing zero, then the mate number. */
function compareNames(one: Alignment, other: Alignment): number {
  for (let at = one.offset + NAME_AT, otherAt = other.offset + NAME_AT, end = one.nameLimit; at < end; ) {
    const difference = one.bytes[at++] - other.bytes[otherAt++];
    if (difference !== 0) return difference;
  }
  return (one.flags & MATE_FLAGS) - (other.flags & MATE_FLAGS);
}

function countDifferences(
  one: Alignment,
  other: Alignment,
  keyOf: ContigKey,
  counts: Record<keyof ReadComparison['differing'], number>,
): void {
  const position = !isSamePosition(one, other, keyOf);
  const mappingQuality = one.mappingQuality !== other.mappingQuality;
  const duplicateFlag = one.hasFlag(Flag.duplicate) !== other.hasFlag(Flag.duplicate);
  const baseQualities = !isSameQualities(one, other);
  if (position) counts.position++;
  if (mappingQuality) counts.mappingQuality++;
  if (duplicateFlag) counts.duplicateFlag++;
  if (baseQualities) counts.baseQualities++;
  if (position || mappingQuality || duplicateFlag || baseQualities) counts.any++;
}

/** An unmapped read has no position of its own, though it may be filed beside its mate. */
function isSamePosition(one: Alignment, other: Alignment, keyOf: ContigKey): boolean {
  if ((one.flags | other.flags) & Flag.unmapped) return (one.flags & other.flags & Flag.unmapped) !== 0;
  return (
    one.start === other.start && one.strand === other.strand && keyOf(one.contig ?? '') === keyOf(other.contig ?? '')
  );
}

/** In the order of sequencing, whichever strand each is stored on. */
function isSameQualities(one: Alignment, other: Alignment): boolean {
  const length = one.sequenceLength;
  if (length !== other.sequenceLength) return false;
  const step = one.strand === other.strand ? 1 : -1;
  let otherAt = other.qualityOffset + (step > 0 ? 0 : length - 1);
  for (let at = one.qualityOffset, end = at + length; at < end; at++, otherAt += step) {
    if (one.bytes[at] !== other.bytes[otherAt]) return false;
  }
  return true;
}
