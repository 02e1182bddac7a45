import { describeWork } from '../spec/chunk.js';
import { describeTool } from '../spec/placeholders.js';
import type { ChunkReport, PipeReport, RunFindings } from '../spec/report.js';
import type { WorkFolder } from '../workdir/folder.js';
import { describeMemoryUse, sumUsage } from './memory-use.js';

export function buildReport(folder: WorkFolder, findings: RunFindings, startedAt: number, error?: unknown): PipeReport {
  const { settings, inputs } = folder.plan;
  const chunks: ChunkReport[] = [];
  const lengths = new Map<string, number>();
  while (folder.hasChunk(chunks.length)) chunks.push(reportChunk(folder, chunks.length, lengths));
  const { incomplete, seamCount, disagreements, mending, warnings } = findings;
  return {
    version: 1,
    status: error !== undefined ? 'failed' : incomplete.length > 0 ? 'incomplete' : 'complete',
    error: error === undefined ? undefined : error instanceof Error ? error.message : String(error),
    command: describeTool(settings),
    inputs: inputs.map(({ name }) => name),
    options: { ...settings, env: Object.keys(settings.env) },
    startedAt,
    endedAt: Date.now(),
    contigs: [...lengths].map(([name, length]) => ({ name, length })),
    chunks,
    incomplete,
    seams: { compared: seamCount, disagreements },
    mending,
    verification: folder.readVerification(),
    // The uncut runs of verifying are larger than any that a later run needs.
    memory: describeMemoryUse([...chunks, ...(mending?.runs ?? [])]),
    warnings,
  };
}

function reportChunk(folder: WorkFolder, number: number, lengths: Map<string, number>): ChunkReport {
  const chunk = folder.readChunk(number);
  const result = folder.isFinished(number) ? folder.readResult(number) : undefined;
  const failed = folder.readFailedAttempts(number);
  const tries = [...failed, ...(result?.tries ?? [])];
  const outcomes = result?.pieces ?? [];
  const isShort = outcomes.some(({ status }) => status === 'partial' || status === 'skipped');
  for (const { contig, end, contigLength = end } of chunk.spans) lengths.set(contig, contigLength);
  return {
    number,
    region: describeWork(chunk),
    regions: chunk.spans.map(({ contig, start, end }) => ({ contig, start, end })),
    status: result === undefined ? (failed.length > 0 ? 'failed' : 'not-run') : isShort ? 'incomplete' : 'complete',
    inputRecords: result?.pieces.reduce((sum, { records }) => sum + records, 0),
    inputBytes: chunk.bytes,
    outputRecords: outcomes.reduce((sum, { output }) => sum + (output?.keptRecords ?? 0), 0),
    ...sumUsage(tries),
    tries,
  };
}
