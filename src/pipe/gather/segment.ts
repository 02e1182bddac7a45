import type { ChunkId, Span } from '../spec/chunk.js';
import { joinSpans, owns } from '../spec/chunk.js';
import type { FilteredOutput, Outcome } from '../spec/result.js';
import type { Selection } from '../store/select-records.js';
import { selectFromSlice } from '../store/select-records.js';
import { findOnContigs } from '../workdir/read-outcomes.js';

/** One run of the tool that has ended: a planned chunk, a half of one, or a derived chunk. */
export interface ToolRun {
  readonly id: ChunkId;
  /** The planned chunks whose records it was fed. */
  readonly first: number;
  readonly last: number;
  readonly outcome: Outcome;
}

/** The part of the result that comes from one run. */
export interface Segment {
  readonly run: ToolRun;
  /** What it owns. They are the outcome's own list, until a seam is mended. */
  readonly spans: readonly Span[];
  /** Whether reference blocks are to be joined where it begins, and whether those at its end are held for a join. */
  readonly joinsAtStart?: boolean;
  readonly joinsAtEnd?: boolean;
}

/** Whether there is a seam between them. */
export function isLinked(before: Segment | undefined, after: Segment | undefined): boolean {
  const isWhole = before?.run.outcome.status === 'complete' && after?.run.outcome.status === 'complete';
  return isWhole && after.spans.length > 0 && before.spans.at(-1)?.contig === after.spans[0].contig;
}

export function lastSpan({ spans }: Pick<Segment, 'spans'>): Span {
  return spans[spans.length - 1];
}

export function spanOn({ spans }: Pick<Segment, 'spans'>, contig: string): Span {
  return spans[0].contig === contig ? spans[0] : lastSpan({ spans });
}

export function endingAt(segment: Segment, ownEnd: number): Segment {
  return { ...segment, spans: segment.spans.with(-1, { ...lastSpan(segment), ownEnd }), joinsAtEnd: false };
}

export function startingAt(segment: Segment, ownStart: number): Segment {
  return { ...segment, spans: segment.spans.with(0, { ...segment.spans[0], ownStart }), joinsAtStart: false };
}

/** Whether it is an empty core of one contig, for which the tool wrote no record. */
export function isIdle({ run: { outcome }, spans }: Segment): boolean {
  return spans.length === 1 && outcome.fedRecords === 0 && !outcome.output?.writtenRecords;
}

/** It then owns the range of the next segment too. */
export function extendOver(segment: Segment, next: Segment): Segment {
  return { ...segment, spans: segment.spans.with(-1, joinSpans([lastSpan(segment), next.spans[0]])) };
}

/** Two neighbours that meet at `point`. Each may then own records on the other's targets. */
export function meetAt(before: Segment, after: Segment, point: number, joinsBlocks: boolean): [Segment, Segment] {
  const [last, first] = [lastSpan(before), after.spans[0]];
  if (point === first.ownStart)
    return [
      { ...before, joinsAtEnd: joinsBlocks },
      { ...after, joinsAtStart: joinsBlocks },
    ];
  const both = joinSpans([last, first]);
  return [
    { ...before, spans: before.spans.with(-1, { ...both, ownEnd: point }), joinsAtEnd: joinsBlocks },
    { ...after, spans: after.spans.with(0, { ...both, ownStart: point }), joinsAtStart: joinsBlocks },
  ];
}

/** Its records, where they are stored. */
export async function selectOwned(
  { run, spans }: Segment,
  isClipped: boolean,
): Promise<Pick<Selection, 'slice' | 'count'>> {
  const output = run.outcome.output as FilteredOutput;
  const all = spans === run.outcome.spans ? undefined : (await findOnContigs(output))?.all;
  if (all === undefined) return { slice: output.kept, count: output.keptRecords };
  const byContig = new Map<string | undefined, Span>(spans.map((span) => [span.contig, span]));
  return selectFromSlice(all, (record) => {
    const span = byContig.get(record.contig);
    return span === undefined ? record.contig === undefined : owns(span, record, isClipped);
  });
}
