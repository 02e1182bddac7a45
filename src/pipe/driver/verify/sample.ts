import type { Chunk, Span } from '../../spec/chunk.js';
import { joinSpans } from '../../spec/chunk.js';
import type { Derivation, RunChunk } from '../../workdir/derive-chunk.js';
import type { WorkFolder } from '../../workdir/folder.js';

/** A work folder whose chunks are all planned. */
export interface PlannedRun {
  readonly folder: WorkFolder;
  readonly chunks: readonly Chunk[];
  readonly runChunk: RunChunk;
  readonly signal?: AbortSignal;
}

/** Some planned chunks, in order. Those on one contig follow each other. */
export type Sample = readonly Chunk[];

/** Each costs the time of two chunks. */
const SAMPLED_CUTS = 3;

/** Pairs of neighbours, spread over the input. Cuts within a contig go first. The last pair may be of two contigs. */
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
    const [next, isEmpty] = [second.spans[0], second.fedRecords === 0 && first.fedRecords > 0];
    return next === undefined ? 0 : (isEmpty ? next.end : next.start) - (first.spans.at(-1)?.end ?? 0);
  };
  const widest = inner.reduce((most, pair) => (gapOf(pair) > gapOf(most) ? pair : most), inner[0]);
  if (widest !== undefined && gapOf(widest) > 0 && !picked.includes(widest)) picked[1] = widest;
  const preferred = all === inner ? picked : [...inner, ...picked];
  const samples = [...new Set(preferred)].filter((pair) => pair !== undefined).slice(0, SAMPLED_CUTS);
  const apart = needsOneContig ? undefined : sampleTwoContigs(placed);
  return apart === undefined || samples.some((pair) => pair.every((chunk) => apart.includes(chunk)))
    ? samples
    : [...samples, apart];
}

/** Numbers and totals run on from contig to contig, where no seam is compared. The fullest chunks are likeliest to show it. */
function sampleTwoContigs(chunks: readonly Chunk[]): Sample | undefined {
  const [fullest, ...others] = chunks
    .filter(({ spans }) => spans.length > 0)
    .sort((one, other) => other.bytes - one.bytes);
  const contigs = new Set(fullest?.spans.map(({ contig }) => contig));
  const next = others.find(({ spans }) => !spans.some(({ contig }) => contigs.has(contig)));
  return next && [fullest, next].sort((one, other) => one.number - other.number);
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
  const numbers = new Set(sample.map(({ number }) => number));
  const flank = overrides?.flank ?? 0;
  for (const { number, spans: own } of overrides === undefined
    ? []
    : sample.filter((chunk) => chunk.spans.length > 0)) {
    const [head, tail] = [own[0], own[own.length - 1]];
    const isBefore = (span: Span | undefined): boolean =>
      span?.contig === head.contig && span.ownEnd >= head.start - flank;
    const isAfter = (span: Span | undefined): boolean =>
      span?.contig === tail.contig && span.ownStart <= tail.end + flank;
    for (let at = number - 1; isBefore(all[at]?.spans.at(-1)); at--) numbers.add(at);
    for (let at = number + 1; isAfter(all[at]?.spans[0]); at++) numbers.add(at);
  }
  const only = [...numbers].sort((one, other) => one - other);
  const parts = [
    sample[0].number,
    sample[sample.length - 1].number,
    `of${sample.length}`,
    overrides?.keep,
    overrides?.flank,
    overrides?.columns && `columns${Object.values(overrides.columns).join('_')}`,
    overrides?.sum && `sum${overrides.sum}`,
    overrides?.headerLines && `heading${overrides.headerLines}`,
    suffix,
  ];
  const name = ['verify', ...parts.filter((part) => (part ?? '') !== '')].join('-');
  const isUnplaced = sample.some((chunk) => chunk.isUnplaced) || undefined;
  return { name, first: only[0], last: only[only.length - 1], only, spans, isUnplaced, overrides };
}
