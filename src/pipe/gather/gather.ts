import { DataError } from '../../model/errors.js';
import type { Feature } from '../../model/feature/feature.js';
import type { Batch, Header } from '../../model/record.js';
import { withoutRepeats } from '../../model/warnings.js';
import { describeWork } from '../spec/chunk.js';
import { ToolError } from '../spec/errors.js';
import type { FileSlice } from '../spec/file-slice.js';
import { resolveSlice } from '../spec/file-slice.js';
import { findUses } from '../spec/placeholders.js';
import type { Attempt, Outcome } from '../spec/result.js';
import { hasPositions } from '../spec/settings.js';
import { readSlice } from '../store/read-slice.js';
import type { WorkFolder } from '../workdir/folder.js';
import { Clipper } from './clip.js';
import type { Findings } from './findings.js';
import { HeaderUnion } from './headers.js';
import { compareSeam, shareSeam } from './seams.js';
import { withTrueOrder } from './sort-order.js';

/** A chunk's records where they are stored, so that a writer can copy their bytes. It lasts until the next output. */
export interface StoredOutput {
  /** The union of the headers so far. */
  readonly header: Header;
  readonly ownHeader: Header;
  readonly slice: FileSlice;
}

export type ChunkOutput = StoredOutput | Batch;

/** The result of finished chunks, which must come in order. It yields nothing if the tool never wrote anything. */
export async function* gather(
  folder: WorkFolder,
  chunks: AsyncIterable<number> | Iterable<number>,
  findings: Findings,
  discardsRecords = false,
): AsyncGenerator<ChunkOutput> {
  const { settings, sortOrder } = folder.plan;
  const clipper = settings.keep === 'clip' ? new Clipper() : undefined;
  const warn = withoutRepeats((message) => findings.warn(message));
  const headers = new HeaderUnion((header) => withTrueOrder(header, sortOrder, settings.keep, warn));
  let previous: Outcome | undefined;
  for await (const number of chunks) {
    const { pieces: outcomes, tries: attempts } = folder.readResult(number);
    for (const outcome of outcomes.map((stored) => withFullPaths(stored, folder.at('done', number)))) {
      const isOptional = outcome.isUnplaced && (settings.keep !== 'all' || findUses(settings).region);
      if (isOptional && !wantsUnplaced(outcome, headers.header, findings)) continue;
      await findings.add(number, outcome);
      outcome.warnings?.forEach(warn);
      if (previous !== undefined && settings.seams !== 'off' && shareSeam(previous, outcome, settings)) {
        findings.seamCount++;
        const disagreement = await compareSeam(previous, outcome, settings);
        if (disagreement !== undefined) findings.disagreements.push(disagreement);
      }
      previous = outcome;
      // A tool that was stopped may have written half of its header.
      if (outcome.output === undefined || (outcome.status === 'partial' && outcome.output.writtenRecords === 0))
        continue;
      const slice = outcome.output.kept;
      const ownHeader = await headers.add(slice).catch((error) => blameTool(error, number, outcome, attempts));
      const header = headers.header as Header;
      if (clipper === undefined || outcome.spans.length === 0) yield { header, ownHeader, slice };
      else yield* clip(clipper, outcome, slice, header);
    }
    if (discardsRecords && number > 0) folder.discardRecords(number - 1);
  }
  if (clipper !== undefined && headers.header !== undefined)
    yield { header: headers.header, records: clipper.finish() };
  findings.conclude();
}

function withFullPaths(outcome: Outcome, folder: string): Outcome {
  const { output } = outcome;
  if (output === undefined) return outcome;
  const [kept, atFirstCut, atLastCut] = [output.kept, output.atFirstCut, output.atLastCut].map((slice) =>
    resolveSlice(folder, slice),
  );
  return { ...outcome, output: { ...output, kept, atFirstCut, atLastCut } };
}

/** A caller has nothing to add for unplaced reads, and may well have refused the region `*`. */
function wantsUnplaced({ failure }: Outcome, header: Header | undefined, findings: Findings): boolean {
  if (header?.kind === 'variant' || header?.kind === 'feature') return false;
  if (failure === undefined) return true;
  if (header === undefined || hasPositions(header.kind)) throw new ToolError(failure);
  findings.warn(`${failure.place}: the tool refused the region *, so the unplaced reads are left out`);
  return false;
}

function blameTool(error: unknown, number: number, outcome: Outcome, attempts: readonly Attempt[]): never {
  if (!(error instanceof DataError)) throw error;
  const { command, stderr } = attempts[attempts.length - 1];
  const reason = `the tool's output can't join that of the other chunks: ${error.reason.replaceAll('one input', 'one chunk')}`;
  throw new ToolError({ place: `chunk ${number} (${describeWork(outcome)})`, reason, command, stderr });
}

async function* clip(clipper: Clipper, { spans }: Outcome, slice: FileSlice, header: Header): AsyncGenerator<Batch> {
  const byContig = new Map(spans.map((span) => [span.contig, span]));
  for await (const { records } of readSlice(slice)) {
    yield { header, records: clipper.push(records as readonly Feature[], byContig) };
  }
}
