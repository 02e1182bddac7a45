import type { WorkFolder } from '../../workdir/folder.js';

const LONG_MILLISECONDS = 10_000;
const POOR_USE = 0.65;
const CHUNKS_FOR_EACH_WORKER = 4;

/** Advice for a finished run whose default chunks were too few or too uneven for its workers. */
export function describeIdleWorkers(
  folder: WorkFolder,
  jobs: number,
  startedAt: number,
  endedAt: number,
): string | undefined {
  const { chunkSize, chunks, chunkRecords } = folder.plan.settings;
  if ((chunkSize ?? chunks ?? chunkRecords) !== undefined || endedAt - startedAt < LONG_MILLISECONDS) return undefined;
  const count = folder.readChunkCount() ?? 0;
  const attempts = Array.from({ length: count }, (_, number) => folder.readResult(number).tries).flat();
  // Attempts of an earlier run say nothing about this one's plan.
  if (attempts.some((attempt) => attempt.startedAt < startedAt)) return undefined;
  const times = attempts.map((attempt) => attempt.endedAt - attempt.startedAt);
  const longest = times.reduce((most, time) => Math.max(most, time), 0);
  const use = times.reduce((sum, time) => sum + time, 0) / (jobs * (endedAt - startedAt));
  // With short chunks it was the input or the output that kept them waiting.
  if (use >= POOR_USE || longest < (endedAt - startedAt) / 4) return undefined;
  const suggestion = `--chunks ${CHUNKS_FOR_EACH_WORKER * Math.max(jobs, count)}`;
  return `the ${jobs} workers were idle ${Math.round(100 * (1 - use))}% of the time. For a tool this slow, cut finer: ${suggestion}`;
}
