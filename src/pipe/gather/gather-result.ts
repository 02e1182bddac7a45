import { join } from 'node:path';
import { isTable } from '../spec/table-settings.js';
import type { StagingFolder } from '../workdir/folder.js';
import type { Gathering } from './gather.js';
import { gather } from './gather.js';
import type { ResultOutput } from './tables/outputs.js';
import { Repeats } from './tables/repeats.js';

/** The result of the chunks, joined in the way that the plan's settings ask for. Conclude the findings after it. */
export async function* gatherResult(gathering: Gathering): AsyncGenerator<ResultOutput> {
  const { folder, plan, isCompared = false } = gathering;
  const { settings } = plan;
  let staging: StagingFolder | undefined;
  let fileCount = 0;
  const findScratch = (): string => {
    staging ??= folder.beginStaging('gather');
    return staging.path;
  };
  try {
    if (settings.reduce !== undefined) {
      yield* (await import('./tables/reduce.js')).reduce(gathering, settings.reduce, findScratch());
    } else if (isTable(settings)) {
      const table = new (await import('./tables/gather-table.js')).TableGathering(gathering);
      const createPath = (): string => join(findScratch(), String(fileCount++));
      if (settings.sum !== undefined) yield* table.sum(settings.sum, createPath, isCompared);
      else if (settings.columns === undefined) yield* table.toRows(watchRepeats(table.stored(), gathering));
      // Rows are compared by their places.
      else yield* isCompared ? table.stored() : table.toRows(table.stored());
    } else yield* watchRepeats(gather(gathering), gathering);
  } finally {
    staging?.remove();
  }
}

async function* watchRepeats(
  outputs: ReturnType<typeof gather>,
  { plan: { settings }, findings, isCompared }: Gathering,
): ReturnType<typeof gather> {
  const isWatched = settings.keep === 'all' && settings.headerLines !== 0 && settings.seams !== 'off' && !isCompared;
  if (!isWatched) return yield* outputs;
  const repeats = new Repeats();
  for await (const output of outputs) {
    if (output.run !== undefined) await repeats.add(output.run.outcome);
    yield output;
  }
  const warning = repeats.describe();
  if (warning !== undefined) findings.warn(warning);
}
