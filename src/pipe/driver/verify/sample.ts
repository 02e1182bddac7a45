import type { Chunk, Span } from '../../spec/chunk.js';
import { joinSpans } from '../../spec/chunk.js';
import type { Derivation, RunChunk } from '../../workdir/derive-chunk.js';
import type { WorkFolder } from '../../workdir/folder.js';

/** A work folder whose chunks are all planned. */
export interface PlannedRun {
  readonly folder: WorkFolder;
  readonly chunks: readonly Chunk[];
  readonly runChunk: RunChunk;
}

/** Some planned chunks that follow each other. */
export type Sample = readonly Chunk[];

/** Each costs the time of two chunks. */
const SAMPLED_CUTS = 3;

/** Pairs of neighbours, spread over the input. Cuts within a contig go before those between two. */
export function sampleCuts(chunks: readonly Chunk[], needsOneContig: boolean): Sample[] {
  const placed = chunks.filter(({ isUnplaced }) => !isUnplaced);
  const usable = placed.length > 1 ? placed : chunks.filter(({ isUnplaced }) => isUnplaced && !needsOneContig);
  const pairs = usable.slice(1).map((chunk, at) => [usable[at], chunk]);
  const inner = pairs.filter(([first, second]) => first.spans.at(-1)?.contig === second.spans[0]?.contig);
  const all = inner.length >= SAMPLED_CUTS || needsOneContig ? inner : pairs;
  const picked = Array.from(
    { length: SAMPLED_CUTS },
    (_, at) => all[Math.floor(((at + 0.5) * all.length) / SAMPLED_CUTS)],
  );
  // A seam shows least where cores without records lie beside it.
  const gapOf = ([first, second]: Sample): number => {
    const [next, isEmpty] = [second.spans[0], second.records === 0 && first.records > 0];
    return next === undefined ? 0 : (isEmpty ? next.end : next.start) - (first.spans.at(-1)?.end ?? 0);
  };
  const widest = inner.reduce((most, pair) => (gapOf(pair) > gapOf(most) ? pair : most), inner[0]);
  if (widest !== undefined && gapOf(widest) > 0 && !picked.includes(widest)) picked[1] = widest;
  const preferred = all === inner ? picked : [...inner, ...picked];
  return [...new Set(preferred)].filter((pair) => pair !== undefined).slice(0, SAMPLED_CUTS);
}

/** The samples that make a serial run: one, or one for each contig if the command takes a single region. */
export function sampleAll(chunks: readonly Chunk[], needsOneContig: boolean): Sample[] {
  const samples: Chunk[][] = [];
  for (const chunk of chunks) {
    const last = samples.at(-1);
    if (last === undefined || (needsOneContig && last[0].spans[0]?.contig !== chunk.spans[0]?.contig))
      samples.push([chunk]);
    else last.push(chunk);
  }
  return samples.filter((sample) => sample.length > 1);
}

/** One chunk for some, without the cuts between them. `all` has the neighbours that a wider flank needs. */
export function deriveUncut(
  sample: Sample,
  all: readonly Chunk[],
  overrides?: Derivation['overrides'],
  suffix = '',
): Derivation {
  const byContig = new Map<string, Span[]>();
  for (const span of sample.flatMap(({ spans }) => spans)) {
    if (byContig.get(span.contig)?.push(span) === undefined) byContig.set(span.contig, [span]);
  }
  const spans = [...byContig.values()].map(joinSpans);
  let [first, last] = [sample[0].number, sample[sample.length - 1].number];
  const name = ['verify', first, last, overrides?.keep, overrides?.flank, suffix]
    .filter((part) => (part ?? '') !== '')
    .join('-');
  const [head, tail, flank = 0] = [spans[0], spans.at(-1), overrides?.flank];
  if (overrides !== undefined && tail !== undefined) {
    const before = (): Span | undefined => all[first - 1]?.spans.at(-1);
    const after = (): Span | undefined => all[last + 1]?.spans[0];
    while (before()?.contig === head.contig && (before() as Span).ownEnd >= head.start - flank) first--;
    while (after()?.contig === tail.contig && (after() as Span).ownStart <= tail.end + flank) last++;
  }
  return { name, first, last, spans, isUnplaced: sample.some(({ isUnplaced }) => isUnplaced) || undefined, overrides };
}
