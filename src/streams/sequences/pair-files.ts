import { DataError, quote } from '../../model/errors.js';
import type { Batch } from '../../model/record.js';
import { type Sequence, type SequenceHeader, shareName } from '../../model/sequence/sequence.js';
import type { PeekedSource } from '../peek-header.js';
import type { Source } from '../types.js';
import { interleaveMates } from './read-pairs.js';

/** A file whose first reads have been seen. */
interface ReadFile {
  readonly name: string;
  readonly header: SequenceHeader;
  /** Up to `NAMES_COMPARED`, and without their bases. */
  readonly names: readonly string[];
  /** Which read of a pair its first one says that it is. */
  readonly mate: number | undefined;
  readonly isInterleaved: boolean;
  /** All of them still. */
  readonly batches: AsyncGenerator<Batch<Sequence>>;
}

export interface PairedFiles {
  /** To be read one after another. A pair of files is one of them, interleaved. */
  readonly sources: readonly Source<Sequence>[];
  readonly pairCount: number;
}

const NAMES_COMPARED = 100;
/** As Illumina's converters write it after the name: `1:N:0:ACGT`. */
const MATE_IN_DESCRIPTION = /^([1-4]):[YN]:\d/;
const AS_SINGLE_READS = 'To take them as single reads, join them first with `lociflow merge --concatenate`';

/**
 * Finds the files that are mates by the names of their first reads. Two files are a pair unless both are interleaved.
 * Among more, either all reads have mates or none has: a file that is left over is refused.
 */
export async function pairFiles(inputs: readonly PeekedSource<Sequence>[]): Promise<PairedFiles> {
  // One program may be writing several, to FIFOs, so no file can wait for another.
  const files = await Promise.all(inputs.map(peekReads));
  const isPair = files.length === 2 && !files.every(({ isInterleaved }) => isInterleaved);
  const groups = isPair ? [files] : groupMates(files);
  const sources = groups.map(([first, second]) => {
    if (second === undefined) return first.batches;
    checkDifferent(first, second);
    return interleaveMates(first.header, first, second);
  });
  return { sources, pairCount: files.length - groups.length };
}

async function peekReads({ name = 'the input', header, source }: PeekedSource<Sequence>): Promise<ReadFile> {
  const iterator = source[Symbol.asyncIterator]();
  const held: Batch<Sequence>[] = [];
  const reads: Sequence[] = [];
  // The reads of a FASTA may be whole chromosomes, so their size is a limit too.
  for (let size = 0; reads.length < 2 || (reads.length < NAMES_COMPARED && size < 1024 * 1024); ) {
    const next = await iterator.next();
    if (next.done) break;
    held.push(next.value);
    for (const read of next.value.records.slice(0, NAMES_COMPARED - reads.length)) {
      reads.push(read);
      size += read.sequenceLength;
    }
  }
  async function* again(): AsyncGenerator<Batch<Sequence>> {
    try {
      yield* held.splice(0);
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  const [first, second] = reads as (Sequence | undefined)[];
  const described = MATE_IN_DESCRIPTION.exec(first?.description ?? '')?.[1];
  return {
    name,
    header: header as SequenceHeader,
    names: reads.map(({ fragmentName }) => fragmentName),
    mate: first?.mate ?? (described === undefined ? undefined : Number(described)),
    isInterleaved: first !== undefined && second !== undefined && !first.isContinued && shareName(first, second),
    batches: again(),
  };
}

/** Each pair, and each other file by itself, in the order of their first files. */
function groupMates(files: readonly ReadFile[]): ReadFile[][] {
  const byName = new Map<string | ReadFile, ReadFile[]>();
  for (const file of files) {
    const key = file.isInterleaved ? file : (file.names[0] ?? file);
    byName.set(key, [...(byName.get(key) ?? []), file]);
  }
  const groups = [...byName.values()].flatMap(splitGroup);
  const singles = groups.flatMap(([file, mate]) => (mate || file.isInterleaved || file.names.length === 0 ? [] : file));
  const pair = groups.find((group) => group.length === 2);
  if (pair !== undefined && singles.length > 0) {
    const reason = `has no mate: no other file begins with ${quote(singles[0].names[0])}, while ${pair[0].name} and ${pair[1].name} are a pair`;
    throw new DataError(`${reason}. Give its mate too, or run single reads by themselves`, { file: singles[0].name });
  }
  checkNoneOutOfStep(singles);
  return groups;
}

/** For files that begin with one name. */
function splitGroup(group: readonly ReadFile[]): ReadFile[][] {
  const [first, second] = group;
  if (group.length === 1 || group.every(({ mate }) => isSameMate(mate, first.mate))) return group.map((file) => [file]);
  if (group.length === 2) return [(first.mate ?? 1) > (second.mate ?? 2) ? [second, first] : [first, second]];
  const reason = `all begin with ${quote(first.names[0])}, so their names don't tell which are mates`;
  const advice = `Give one pair to a run, or all apart as {inputs}. ${AS_SINGLE_READS}`;
  throw new DataError(`${reason}. ${advice}`, { file: group.map(({ name }) => name).join(', ') });
}

function isSameMate(first: number | undefined, second: number | undefined): boolean {
  return first !== undefined && first === second;
}

/** Mates that were filtered apart may begin with different reads, and would pass for single reads. */
function checkNoneOutOfStep(singles: readonly ReadFile[]): void {
  const owners = new Map<string, ReadFile>();
  for (const file of singles) {
    for (const name of file.names) {
      const other = owners.get(name) ?? file;
      owners.set(name, other);
      if (other === file || isSameMate(other.mate, file.mate)) continue;
      const reason = `both hold ${quote(name)}, but begin with different reads`;
      const advice = `The two files of a pair must hold the same reads in the same order. ${AS_SINGLE_READS}`;
      throw new DataError(`${reason}. ${advice}`, { file: `${other.name} and ${file.name}` });
    }
  }
}

/** Names that differ are found as the reads pass. These are the faults that names don't show. */
function checkDifferent(first: ReadFile, second: ReadFile): void {
  if (first.names[0] !== second.names[0] || !isSameMate(first.mate, second.mate)) return;
  const reason = `are not a first and a second read: both begin with read ${first.mate} of ${quote(first.names[0])}`;
  throw new DataError(`${reason}. One file may be given twice. ${AS_SINGLE_READS}`, {
    file: `${first.name} and ${second.name}`,
  });
}
