import type { Batch } from '../../../model/record.js';
import type { Span } from '../../spec/chunk.js';
import type { FileSlice } from '../../spec/file-slice.js';
import type { FilteredOutput, OnContigs } from '../../spec/result.js';
import { readSlice } from '../../store/read-slice.js';
import { findOnContigs } from '../../workdir/read-outcomes.js';
import type { Segment, ToolRun } from '../segment.js';
import { spanOn } from '../segment.js';

/** One of the two runs at a seam. */
export interface Side {
  readonly run: ToolRun;
  /** As it was run. */
  readonly span: Span;
  readonly output: FilteredOutput | undefined;
  /** Absent if it wrote nothing. */
  readonly stored: OnContigs | undefined;
  /** Whether the seam is at the end of that span. */
  readonly isAtOwnCut: boolean;
}

/** The two sides of the seam at which `after` begins. */
export async function openSides(before: Segment, after: Segment): Promise<[Side, Side]> {
  const { contig, ownStart: cut } = after.spans[0];
  const open = async ({ run }: Segment, findCut: (span: Span) => number): Promise<Side> => {
    const span = spanOn(run.outcome, contig);
    const { output } = run.outcome;
    const isAtOwnCut = typeof run.id === 'number' && cut === findCut(span);
    return { run, span, output, stored: output && (await findOnContigs(output)), isAtOwnCut };
  };
  return Promise.all([
    open(before, ({ targets, end, ownEnd }) => (targets === undefined ? ownEnd : end)),
    open(after, ({ ownStart }) => ownStart),
  ]);
}

/** A side's records on a contig, in batches. */
export async function* readOnContig(slice: FileSlice | undefined, contig: string): AsyncGenerator<Batch> {
  for await (const { header, records } of slice === undefined ? [] : readSlice(slice)) {
    yield { header, records: records.filter((record) => record.contig === contig) };
  }
}

/** What it wrote near the seam, or more. */
export function sliceNear({ stored, isAtOwnCut }: Side, end: 'head' | 'tail'): FileSlice | undefined {
  return stored?.[isAtOwnCut ? end : 'all'];
}
