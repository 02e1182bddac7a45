import type { Output } from '../../io/open-sink.js';
import { checkWholeNumbers } from '../../model/check-options.js';
import { DataError } from '../../model/errors.js';
import { LineHeader } from '../../model/line/header.js';
import { emitWarning } from '../../model/warnings.js';
import { Findings } from '../gather/findings.js';
import { gather, type Portion } from '../gather/gather.js';
import { emptyHeader } from '../gather/headers.js';
import { writePortions } from '../gather/write-portions.js';
import type { PipeFilesOptions } from '../pipe-files.js';
import { buildReport } from '../report.js';
import { countThreads } from '../run.js';
import { readExcerptHeader } from '../store/read-excerpt.js';
import { WorkFolder } from '../work/folder.js';
import { resolveWriting } from '../write-options.js';
import { listRanges } from './list-ranges.js';

export interface GatherOptions
  extends Pick<PipeFilesOptions, 'write' | 'reference' | 'signal' | 'onWarning' | 'onProgress' | 'onReport'> {
  /** By default the cores that this process may use, up to 4. */
  readonly threads?: number;
}

/** The last step of `pipeFiles`: it checks the seams and writes the result. While a chunk is missing it writes nothing. */
export async function gatherChunks(workDir: string, output: Output, options: GatherOptions = {}): Promise<void> {
  checkWholeNumbers({ threads: options.threads }, 1);
  const folder = WorkFolder.open(workDir);
  const { onWarning = emitWarning, reference = folder.plan.settings.reference } = options;
  const count = countFinishedChunks(folder);
  const { optionsFor, format: asked } = resolveWriting(output, { ...options, reference });
  const format = folder.plan.settings.expect ?? asked;
  const findings = new Findings(folder.plan, onWarning);
  const report = async (error?: unknown): Promise<void> =>
    options.onReport?.(buildReport(folder, findings, findStart(folder, count), error));
  try {
    const portions = orEmpty(gather(folder, countOff(count, options), findings), folder, format);
    await writePortions(portions, output, optionsFor, countThreads({ jobs: options.threads }));
  } catch (error) {
    await report(error).catch(() => {});
    throw error;
  }
  await report();
}

function countFinishedChunks(folder: WorkFolder): number {
  const count = folder.readChunkCount();
  const file = folder.path;
  if (count === undefined) throw new DataError('its plan is not finished. Run plan again, with --resume', { file });
  const missing = Array.from({ length: count }, (_, number) => number).filter((number) => !folder.isFinished(number));
  if (missing.length === 0) return count;
  const failed = missing.filter((number) => folder.readFailedTries(number).length > 0);
  const what = `${missing.length} of ${count} chunks ${missing.length === 1 ? 'is' : 'are'} missing: ${listRanges(missing)}`;
  const why = failed.length === 0 ? '' : ` (${listRanges(failed)} failed)`;
  throw new DataError(`${what}${why}. Run each with run-chunk, then gather again`, { file });
}

function* countOff(count: number, { signal, onProgress }: GatherOptions): Generator<number> {
  for (let number = 0; number < count; number++) {
    signal?.throwIfAborted();
    yield number;
    onProgress?.({ finishedChunks: number + 1, plannedChunks: count, bytes: 0, totalBytes: undefined });
  }
}

async function* orEmpty(
  portions: AsyncIterable<Portion>,
  folder: WorkFolder,
  format?: string,
): AsyncGenerator<Portion> {
  let isEmpty = true;
  for await (const portion of portions) {
    isEmpty = false;
    yield portion;
  }
  if (!isEmpty) return;
  const feed = folder.hasChunk(0) ? folder.readChunk(0).feeds[0] : undefined;
  yield { header: emptyHeader(format, feed ? await readExcerptHeader(feed) : new LineHeader()), records: [] };
}

/** The run began with its first try, which may be days before this step. */
function findStart(folder: WorkFolder, count: number): number {
  let start = Date.now();
  for (let number = 0; number < count; number++) {
    const tries = [...folder.readFailedTries(number), ...folder.readResult(number).tries];
    for (const { startedAt } of tries) start = Math.min(start, startedAt);
  }
  return start;
}
