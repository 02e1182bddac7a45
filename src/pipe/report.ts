import type { Region } from '../model/region.js';
import type { Try } from './chunk/result.js';
import type { Findings, Incomplete } from './gather/findings.js';
import type { SeamDisagreement } from './gather/seams.js';
import { describeWork } from './plan/chunk.js';
import type { Settings } from './settings.js';
import { describeTool } from './tool/invocation.js';
import type { WorkFolder } from './work/folder.js';

/** What happened in a run. Positions are 0-based and half-open, and times are milliseconds since 1970. */
export interface PipeReport {
  /** It goes up when a field is removed or changes its meaning. */
  readonly version: 1;
  readonly status: 'complete' | 'incomplete' | 'failed';
  readonly error?: string;
  readonly command: string;
  readonly inputs: readonly string[];
  /** Without the values of `env`, which may be secret. */
  readonly options: Omit<Settings, 'env'> & { readonly env: readonly string[] };
  readonly startedAt: number;
  readonly endedAt: number;
  /** Those that the chunks cover, in order. */
  readonly contigs: readonly { readonly name: string; readonly length: number }[];
  readonly chunks: readonly ChunkReport[];
  readonly incomplete: readonly Incomplete[];
  readonly seams: { readonly compared: number; readonly disagreements: readonly SeamDisagreement[] };
  readonly warnings: readonly string[];
}

export interface ChunkReport {
  readonly number: number;
  /** For people. */
  readonly region: string;
  /** Its cores, one for each contig. None for a chunk of records. */
  readonly regions: readonly Region[];
  readonly status: 'complete' | 'incomplete' | 'failed' | 'not-run';
  /** The records that start in its cores, counted once it has run, and their size when inflated. */
  readonly inputRecords: number | undefined;
  readonly inputBytes: number;
  readonly outputRecords: number;
  /** With those of earlier runs in the same work folder. */
  readonly tries: readonly Try[];
}

export function buildReport(folder: WorkFolder, findings: Findings, startedAt: number, error?: unknown): PipeReport {
  const { settings, inputs } = folder.plan;
  const chunks: ChunkReport[] = [];
  const lengths = new Map<string, number>();
  while (folder.hasChunk(chunks.length)) chunks.push(reportChunk(folder, chunks.length, lengths));
  const { incomplete, seamCount, disagreements, warnings } = findings;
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
    warnings,
  };
}

function reportChunk(folder: WorkFolder, number: number, lengths: Map<string, number>): ChunkReport {
  const chunk = folder.readChunk(number);
  const result = folder.isFinished(number) ? folder.readResult(number) : undefined;
  const failed = folder.readFailedTries(number);
  const pieces = result?.pieces ?? [];
  const isShort = pieces.some(({ status }) => status === 'partial' || status === 'skipped');
  for (const { contig, end, contigLength = end } of chunk.spans) lengths.set(contig, contigLength);
  return {
    number,
    region: describeWork(chunk),
    regions: chunk.spans.map(({ contig, start, end }) => ({ contig, start, end })),
    status: result === undefined ? (failed.length > 0 ? 'failed' : 'not-run') : isShort ? 'incomplete' : 'complete',
    inputRecords: result?.pieces.reduce((sum, { records }) => sum + records, 0),
    inputBytes: chunk.bytes,
    outputRecords: pieces.reduce((sum, { output }) => sum + (output?.keptRecords ?? 0), 0),
    tries: [...failed, ...(result?.tries ?? [])],
  };
}
