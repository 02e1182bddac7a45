import type { Alignment } from '../../model/alignment/alignment.js';
import { Flag } from '../../model/alignment/flags.js';
import { LimitError, locate, quote, UnsortedError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import { checkKind } from '../check-kind.js';
import { peekHeader } from '../peek-header.js';
import type { Source } from '../types.js';

/** The records of one name: all that was sequenced from one DNA molecule. */
export interface Fragment<R extends Alignment | Sequence> {
  /** Without `/1` or `/2`. */
  readonly name: string;
  /** In the input's order, with any secondary and supplementary alignments. */
  readonly reads: readonly R[];
  /** The primary record of a pair's first read, or of a read that is not paired. */
  readonly first: R | undefined;
  readonly second: R | undefined;
}

export interface FragmentOptions {
  /** Drops secondary and supplementary alignments. Mates can then come in any order: each waits for the other. */
  readonly primaryOnly?: boolean;
}

const MOST_WAITING = 200_000;
const SORT_FIRST = 'Put them in order of name with `lociflow sort -n` first';

function isPrimary(read: Alignment | Sequence): boolean {
  return read.kind === 'sequence' || !read.hasFlag(Flag.secondary | Flag.supplementary);
}

function mateOf(read: Alignment | Sequence): 1 | 2 | undefined {
  if (read.kind === 'sequence') return read.mate;
  const ends = read.hasFlag(Flag.paired) ? read.flags & (Flag.first | Flag.last) : 0;
  return ends === Flag.first ? 1 : ends === Flag.last ? 2 : undefined;
}

function toFragment<R extends Alignment | Sequence>(name: string, reads: readonly R[]): Fragment<R> {
  const first = reads.find((read) => isPrimary(read) && mateOf(read) !== 2);
  return { name, reads, first, second: reads.find((read) => isPrimary(read) && mateOf(read) === 2) };
}

/** Gathers neighbours of one name. A fragment that lacks a read is remembered, in case the rest of it comes later. */
export class FragmentGrouper<R extends Alignment | Sequence> {
  private name = '';
  private run: R[] = [];
  private readonly waiting = new Map<string, readonly R[]>();
  private readonly isGrouped: boolean;

  constructor(
    header: Header<R>,
    private readonly primaryOnly: boolean,
  ) {
    const order = header.lines.find((line) => line.startsWith('@HD\t')) ?? '';
    this.isGrouped = /\t(?:SO:queryname|GO:query)(?:\t|$)/.test(order);
    if (!primaryOnly && /\tSO:coordinate/.test(order)) {
      throw new UnsortedError(`the reads are sorted by position. ${SORT_FIRST}, or ask for primaryOnly`);
    }
  }

  /** The fragments that these reads complete. */
  push(reads: readonly R[]): Fragment<R>[] {
    const done: Fragment<R>[] = [];
    for (const read of reads) {
      if (this.primaryOnly && !isPrimary(read)) continue;
      const name = read.kind === 'sequence' ? read.fragmentName : read.name;
      if (name !== this.name) this.endRun(done);
      this.name = name;
      this.run.push(read);
    }
    return done;
  }

  finish(): Fragment<R>[] {
    const done: Fragment<R>[] = [];
    this.endRun(done);
    if (this.primaryOnly) for (const [name, reads] of this.waiting) done.push(toFragment(name, reads));
    return done;
  }

  private endRun(done: Fragment<R>[]): void {
    const { name, run, waiting, primaryOnly } = this;
    if (run.length === 0) return;
    this.run = [];
    const earlier = waiting.size === 0 ? undefined : waiting.get(name);
    if (earlier !== undefined && !primaryOnly) {
      throw new UnsortedError(`the records of ${quote(name)} are not next to each other. ${SORT_FIRST}`);
    }
    if (earlier !== undefined) waiting.delete(name);
    const fragment = toFragment(name, earlier === undefined ? run : [...earlier, ...run]);
    const { first, second } = fragment;
    const mayGrow = !this.isGrouped && (first === undefined || (second === undefined && mateOf(first) === 1));
    if (mayGrow) this.remember(fragment);
    if (!mayGrow || !primaryOnly) done.push(fragment);
  }

  private remember({ name, reads }: Fragment<R>): void {
    const { waiting } = this;
    if (!this.primaryOnly) {
      if (waiting.size < MOST_WAITING) waiting.set(name, []);
    } else if (waiting.size < MOST_WAITING) {
      waiting.set(
        name,
        reads.map((read) => read.detach() as R),
      );
    } else {
      throw new LimitError(
        `over ${MOST_WAITING.toLocaleString('en')} reads are waiting for their mates. ${SORT_FIRST}`,
      );
    }
  }
}

/** Groups reads into fragments, one at a time. Records of one name must be neighbours, unless `primaryOnly`. */
export async function* fragments<R extends Alignment | Sequence>(
  batches: Source<R>,
  { primaryOnly = false }: FragmentOptions = {},
): AsyncGenerator<Fragment<R>> {
  const { header, source, name, close } = await peekHeader(batches);
  try {
    checkKind({ header, name }, 'alignment', 'sequence');
    const grouper = new FragmentGrouper(header, primaryOnly);
    for await (const { records } of source) yield* grouper.push(records);
    yield* grouper.finish();
  } catch (error) {
    throw locate(error, { file: name });
  } finally {
    close();
  }
}
