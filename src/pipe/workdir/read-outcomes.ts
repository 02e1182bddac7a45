import { statSync } from 'node:fs';
import type { FramedInput } from '../../streams/reading/open-input.js';
import { openInput } from '../../streams/reading/open-input.js';
import type { ChunkId } from '../spec/chunk.js';
import type { FileSlice, SlicePart } from '../spec/file-slice.js';
import { resolveSlice } from '../spec/file-slice.js';
import type { FilteredOutput, OnContigs, Outcome } from '../spec/result.js';
import { listSlices } from '../spec/result.js';
import { BgzfFile } from '../store/bgzf-file.js';
import type { WorkFolder } from './folder.js';

/** The outcomes of a finished chunk, for its main output or a collected one, with absolute paths. */
export function readOutcomes(folder: WorkFolder, id: ChunkId, collected?: number): Outcome[] {
  const resolve = (slice: FileSlice): FileSlice => resolveSlice(folder.at('done', id), slice);
  const result = folder.readResult(id);
  return (collected === undefined ? result.pieces : (result.collected?.[collected] ?? [])).map((outcome) => {
    if (outcome.output === undefined) return outcome;
    const { kept, atFirstCut, atLastCut, onContigs } = outcome.output;
    const output = {
      ...outcome.output,
      kept: resolve(kept),
      atFirstCut: resolve(atFirstCut),
      atLastCut: resolve(atLastCut),
      onContigs: onContigs && {
        all: resolve(onContigs.all),
        head: resolve(onContigs.head),
        tail: resolve(onContigs.tail),
      },
    };
    return { ...outcome, output };
  });
}

/**
 * A result from before seams were mended does not say where the records are that its chunk does not own. They are in
 * the files of those that it does. If it kept no file they are gone, and a seam that they mattered to disagrees.
 */
export async function findOnContigs(output: FilteredOutput): Promise<OnContigs> {
  if (output.onContigs !== undefined) return output.onContigs;
  const files = [...new Set(listSlices(output).flatMap(({ parts }) => parts.map(({ file }) => file)))];
  files.sort((one, other) => one.localeCompare(other, 'en', { numeric: true }));
  const all = { ...output.kept, parts: await Promise.all(files.map(toWholePart)) };
  return { all, head: all, tail: all };
}

/** A spool has records alone. A BAM file that the tool wrote begins with its header. */
async function toWholePart(file: string): Promise<SlicePart> {
  const input = file.endsWith('.bgz') ? undefined : ((await openInput(file, { onWarning: () => {} })) as FramedInput);
  input?.close();
  const blocks = new BgzfFile(file, statSync(file).size);
  try {
    return { file, position: 0, ranges: [input?.bodyOffset ?? 0, blocks.endBy(Infinity) ?? 0] };
  } finally {
    blocks.close();
  }
}
