import type { Reference } from '../../io/reference/reference.js';
import type { Contig } from '../../model/dictionary.js';
import type { Region } from '../../model/region.js';
import { findUses } from '../spec/placeholders.js';
import type { ChunkBuilder } from './chunk-builder.js';
import { ContigCutter } from './contig-cutter.js';
import { ContigTargets } from './contig-targets.js';
import { findGap } from './find-gap.js';
import type { Inputs } from './inputs.js';
import { RecentRecords } from './recent-records.js';
import type { CutRules } from './rules.js';

const DEFAULT_CHUNK_COUNT = 64;
const SMALLEST_CORE = 4000;
/** Some minutes of work for a caller at 30x, and about 300 chunks for a human genome. */
const LARGEST_CORE = 10_000_000;
/** How far to each side of a cut a run of N is looked for: a twentieth of a core, within these bounds. */
const LEAST_SEARCH = 25_000;
const MOST_SEARCH = 500_000;

/** A place to cut, and the target or contig that it lies in. */
interface Cut {
  readonly position: number;
  readonly within: Region;
}

/** Cuts a genome, or its targets, by bases alone. No chunk has records. */
export async function* cutGenome(
  inputs: Inputs,
  settings: CutRules,
  signal?: AbortSignal,
): AsyncGenerator<ChunkBuilder> {
  const { header, targets, genome } = inputs;
  const contigs = header.dictionary.contigs
    .map(({ name, length }) => new ContigTargets(name, length, targets?.on(name)))
    .map((contig) => ({ contig, covered: listCovered(contig) }))
    .filter(({ covered }) => covered.length > 0);
  if (contigs.length === 0) return yield* firstBaseOf(header.dictionary.contigs);
  const size = chooseCoreSize(countBases(contigs.flatMap(({ covered }) => covered)), settings);
  const mayShare = !findUses(settings).oneRegion && settings.chunkSize !== 'contig';
  // Each cut would cost a request.
  const reference = genome?.reference?.isLocal ? genome.reference : undefined;
  let shared: ChunkBuilder | undefined;
  let sharedBases = 0;
  for (const { contig, covered } of contigs) {
    const positions: number[] = [];
    for (const cut of typeof settings.chunkSize === 'number' ? cutEvery(size, covered) : cutEvenly(size, covered)) {
      signal?.throwIfAborted();
      positions.push(reference === undefined ? cut.position : await moveToGap(cut, size, reference));
    }
    const bases = countBases(covered);
    for (const builder of toCores(contig, positions)) {
      if (shared !== undefined && mayShare && positions.length === 0 && sharedBases + bases <= size) {
        shared.append(builder);
        sharedBases += bases;
        continue;
      }
      if (shared !== undefined) yield shared;
      [shared, sharedBases] = [builder, positions.length === 0 ? bases : Infinity];
    }
  }
  if (shared !== undefined) yield shared;
}

/** Without any target the tool runs once, for its header. It needs a region to run on, but owns no output there. */
function firstBaseOf(contigs: readonly Contig[]): ChunkBuilder[] {
  return contigs
    .slice(0, 1)
    .flatMap(({ name, length }) => toCores(new ContigTargets(name, length, [{ contig: name, start: 0, end: 1 }]), []));
}

function listCovered({ contig, length = 0, regions = [{ contig, start: 0, end: length }] }: ContigTargets): Region[] {
  return regions
    .map(({ start, end }) => ({ contig, start, end: Math.min(end, length) }))
    .filter(({ start, end }) => start < end);
}

function countBases(regions: readonly Region[]): number {
  return regions.reduce((sum, { start, end }) => sum + end - start, 0);
}

function chooseCoreSize(total: number, { chunkSize, chunks, flank }: CutRules): number {
  if (chunkSize !== undefined) return chunkSize === 'contig' ? Infinity : chunkSize;
  if (chunks !== undefined) return Math.max(1, Math.ceil(total / chunks));
  return Math.max(SMALLEST_CORE, 4 * flank, Math.min(LARGEST_CORE, Math.ceil(total / DEFAULT_CHUNK_COUNT)));
}

/** Each core reaches `size` bases from where it begins, over the gaps between targets too. */
function* cutEvery(size: number, covered: readonly Region[]): Generator<Cut> {
  let next = covered[0].start + size;
  for (const within of covered) {
    for (next = Math.max(next, within.start); next < within.end; next += size) yield { position: next, within };
  }
}

/** The cores cover equal numbers of bases, each near to `size`. A target that is small beside that stays whole. */
function* cutEvenly(size: number, covered: readonly Region[]): Generator<Cut> {
  const total = countBases(covered);
  const count = Math.max(1, Math.round(total / size));
  let [number, before] = [1, 0];
  for (const within of covered) {
    const bases = within.end - within.start;
    for (; number < count && (number * total) / count < before + bases; number++) {
      const offset = bases < size / 4 ? 0 : Math.floor((number * total) / count) - before;
      yield { position: within.start + offset, within };
    }
    before += bases;
  }
}

/** No read crosses a run of N, so a cut there needs no flank. A cut moves by a quarter of a core at most. */
async function moveToGap({ position, within }: Cut, size: number, reference: Reference): Promise<number> {
  if (position === within.start) return position;
  const reach = Math.floor(Math.min(size / 4, MOST_SEARCH, Math.max(LEAST_SEARCH, size / 20)));
  const near = {
    ...within,
    start: Math.max(within.start, position - reach),
    end: Math.min(within.end, position + reach),
  };
  return (await findGap(reference, near, position)) ?? position;
}

function toCores(contig: ContigTargets, positions: readonly number[]): ChunkBuilder[] {
  const cores: ChunkBuilder[] = [];
  const emit = (builder: ChunkBuilder): void => void cores.push(builder);
  const rules = { inputCount: 1, flank: 0, coreSize: undefined, runEmpty: true, recent: new RecentRecords(), emit };
  const cutter = new ContigCutter(contig, rules);
  for (const position of positions) cutter.cutAt(position, 1);
  cutter.finish();
  return cores;
}
