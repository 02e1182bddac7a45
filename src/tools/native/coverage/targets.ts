import { createContigKey } from '../../../model/aliases.js';
import { checkSharedContigs, describeUnknownContig } from '../../../model/contig-names.js';
import type { Batch, GenomicRecord } from '../../../model/record.js';
import { overlapEnd, overlapStart, type Region } from '../../../model/region.js';
import type { RegionSet } from '../../../model/region-set.js';
import type { LineBuffer } from '../../../streams/line-buffer.js';
import type { Depths } from './depth-runs.js';
import type { Runs } from './runs.js';
import { writeMean } from './windows.js';

export interface Target extends Region {
  readonly name?: string;
}

/** The sums of depth and of starts from a contig's beginning to each border of its targets. */
class RunningSums {
  readonly borders: number[] = [];

  private isMet = false;
  private sorted = new Float64Array(0);
  private readonly depths: number[] = [];
  private readonly starts: number[] = [];
  private depth = 0;
  private started = 0;

  add({ from, to, depths, starts, count }: Runs): void {
    if (!this.isMet) this.sorted = Float64Array.from(this.borders).sort();
    this.isMet = true;
    const { sorted } = this;
    for (let index = 0; index < count; index++) {
      for (let next = this.depths.length; next < sorted.length && sorted[next] <= to[index]; next++) {
        const part = Math.max(0, sorted[next] - from[index]);
        this.depths.push(this.depth + part * depths[index]);
        this.starts.push(this.started + part * starts[index]);
      }
      this.depth += (to[index] - from[index]) * depths[index];
      this.started += (to[index] - from[index]) * starts[index];
    }
  }

  before(border: number): { depth: number; starts: number } {
    let low = 0;
    for (let high = this.sorted.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.sorted[middle] < border) low = middle + 1;
      else high = middle;
    }
    return { depth: this.depths[low] ?? this.depth, starts: this.starts[low] ?? this.started };
  }
}

/** One line for each target, in their own order. They may overlap. */
export async function* meansByTarget<R extends GenomicRecord>(
  depths: Depths,
  lines: LineBuffer<R>,
  all: readonly Target[],
  withStarts: boolean,
): AsyncGenerator<Batch<R>> {
  const keyOf = createContigKey(depths.aliases);
  const { regions } = depths;
  const targets = regions === undefined ? all : all.flatMap((target) => partsWithin(target, regions));
  const byContig = new Map<string, RunningSums>();
  for (const target of targets) {
    const sums = byContig.get(keyOf(target.contig)) ?? new RunningSums();
    byContig.set(keyOf(target.contig), sums);
    sums.borders.push(...basesOf(target));
  }
  const known = new Set(depths.header.dictionary.contigs.map(({ name }) => name));
  const hasDictionary = known.size > 0;
  if (hasDictionary) checkNames(depths, all, known, true);
  for await (const runs of depths.runs) {
    known.add(runs.contig);
    byContig.get(keyOf(runs.contig))?.add(runs);
  }
  if (!hasDictionary) checkNames(depths, all, known, false);

  const hasNames = all.some(({ name }) => name !== undefined);
  for (const target of targets) {
    const sums = byContig.get(keyOf(target.contig)) as RunningSums;
    const [from, to] = basesOf(target);
    const [before, after] = [sums.before(from), sums.before(to)];
    const total = { ...target, depth: after.depth - before.depth, starts: after.starts - before.starts };
    writeMean(lines.writer, total, to - from, hasNames ? (target.name ?? '.') : undefined, withStarts);
    if (lines.isFull) yield lines.take();
  }
  yield lines.take();
}

function basesOf({ start, end }: Region): [number, number] {
  return [Math.max(0, overlapStart(start, end)), overlapEnd(start, end)];
}

function partsWithin(target: Target, regions: RegionSet): Target[] {
  const [from, to] = basesOf(target);
  if (regions.contains(target.contig, from, to)) return [target];
  const parts: Target[] = [];
  let region = regions.firstEndingAfter(target.contig, from);
  for (; region !== undefined && region.start < to; region = regions.firstEndingAfter(target.contig, region.end)) {
    parts.push({ ...target, start: Math.max(from, region.start), end: Math.min(to, region.end) });
  }
  return parts;
}

function checkNames(depths: Depths, targets: readonly Target[], known: ReadonlySet<string>, isComplete: boolean): void {
  const { name = 'the input', aliases, warn } = depths;
  const contigs = new Set(targets.map(({ contig }) => contig));
  checkSharedContigs({ name: 'the list of targets', contigs }, { name, contigs: known, isComplete }, aliases, warn);
  const keyOf = createContigKey(aliases);
  const keys = new Set(Array.from(known, keyOf));
  const stray = [...contigs].find((contig) => !keys.has(keyOf(contig)));
  if (isComplete && stray !== undefined) {
    warn(`${name}: some targets have depth 0, since ${describeUnknownContig(stray, [...known])}`);
  }
}
