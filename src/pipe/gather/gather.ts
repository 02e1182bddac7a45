import { DataError } from '../../model/errors.js';
import type { Feature } from '../../model/feature/feature.js';
import type { Batch, Header } from '../../model/record.js';
import { withoutRepeats } from '../../model/warnings.js';
import type { Piece, Try } from '../chunk/result.js';
import { ToolError } from '../errors.js';
import { describeWork } from '../plan/chunk.js';
import { hasPositions } from '../settings.js';
import { type Excerpt, resolveExcerpt } from '../store/excerpt.js';
import { readExcerpt } from '../store/read-excerpt.js';
import { findUses } from '../tool/placeholders.js';
import type { WorkFolder } from '../work/folder.js';
import { Clipper } from './clip.js';
import type { Findings } from './findings.js';
import { HeaderUnion } from './headers.js';
import { compareSeam, shareSeam } from './seams.js';
import { withTrueOrder } from './sort-order.js';

/** A chunk's records where they are stored, so that a writer can copy their bytes. It lasts until the next portion. */
export interface StoredPortion {
  /** The union of the headers so far. */
  readonly header: Header;
  readonly ownHeader: Header;
  readonly excerpt: Excerpt;
}

export type Portion = StoredPortion | Batch;

/** The result of finished chunks, which must come in order. It yields nothing if the tool never wrote anything. */
export async function* gather(
  folder: WorkFolder,
  chunks: AsyncIterable<number> | Iterable<number>,
  findings: Findings,
  discardsRecords = false,
): AsyncGenerator<Portion> {
  const { settings, sortOrder } = folder.plan;
  const clipper = settings.keep === 'clip' ? new Clipper() : undefined;
  const warn = withoutRepeats((message) => findings.warn(message));
  const headers = new HeaderUnion((header) => withTrueOrder(header, sortOrder, settings, warn));
  let previous: Piece | undefined;
  for await (const number of chunks) {
    const { pieces, tries } = folder.readResult(number);
    for (const piece of pieces.map((stored) => withFullPaths(stored, folder.at('done', number)))) {
      const isOptional = piece.isUnplaced && (settings.keep !== 'all' || findUses(settings).region);
      if (isOptional && !wantsUnplaced(piece, headers.header, findings)) continue;
      await findings.add(number, piece);
      piece.warnings?.forEach(warn);
      if (previous !== undefined && settings.seams !== 'off' && shareSeam(previous, piece, settings)) {
        findings.seamCount++;
        const disagreement = await compareSeam(previous, piece, settings);
        if (disagreement !== undefined) findings.disagreements.push(disagreement);
      }
      previous = piece;
      // A tool that was stopped may have written half of its header.
      if (piece.output === undefined || (piece.status === 'partial' && piece.output.writtenRecords === 0)) continue;
      const excerpt = piece.output.kept;
      const ownHeader = await headers.add(excerpt).catch((error) => blameTool(error, number, piece, tries));
      const header = headers.header as Header;
      if (clipper === undefined || piece.spans.length === 0) yield { header, ownHeader, excerpt };
      else yield* clip(clipper, piece, excerpt, header);
    }
    if (discardsRecords && number > 0) folder.discardRecords(number - 1);
  }
  if (clipper !== undefined && headers.header !== undefined)
    yield { header: headers.header, records: clipper.finish() };
  findings.conclude();
}

function withFullPaths(piece: Piece, folder: string): Piece {
  const { output } = piece;
  if (output === undefined) return piece;
  const [kept, atFirstCut, atLastCut] = [output.kept, output.atFirstCut, output.atLastCut].map((excerpt) =>
    resolveExcerpt(folder, excerpt),
  );
  return { ...piece, output: { ...output, kept, atFirstCut, atLastCut } };
}

/** A caller has nothing to add for unplaced reads, and may well have refused the region `*`. */
function wantsUnplaced({ failure }: Piece, header: Header | undefined, findings: Findings): boolean {
  if (header?.kind === 'variant' || header?.kind === 'feature') return false;
  if (failure === undefined) return true;
  if (header === undefined || hasPositions(header.kind)) throw new ToolError(failure);
  findings.warn(`${failure.place}: the tool refused the region *, so the unplaced reads are left out`);
  return false;
}

function blameTool(error: unknown, number: number, piece: Piece, tries: readonly Try[]): never {
  if (!(error instanceof DataError)) throw error;
  const { command, stderr } = tries[tries.length - 1];
  const reason = `the tool's output can't join that of the other chunks: ${error.reason.replaceAll('one input', 'one chunk')}`;
  throw new ToolError({ place: `chunk ${number} (${describeWork(piece)})`, reason, command, stderr });
}

async function* clip(clipper: Clipper, { spans }: Piece, excerpt: Excerpt, header: Header): AsyncGenerator<Batch> {
  const byContig = new Map(spans.map((span) => [span.contig, span]));
  for await (const { records } of readExcerpt(excerpt)) {
    yield { header, records: clipper.push(records as readonly Feature[], byContig) };
  }
}
