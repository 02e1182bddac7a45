import type { GenomicRecord } from '../../model/record.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import type { Warn } from '../../model/warnings.js';
import { CombinedInputs, type CombineOptions } from '../../streams/merging/combined-inputs.js';
import { readInTurn } from '../../streams/merging/concatenate.js';
import { type MergeOptions, mergeInputs } from '../../streams/merging/merge.js';
import { type PeekedSource, peekHeader } from '../../streams/peek-header.js';
import { pairFiles } from '../../streams/sequences/pair-files.js';
import type { Source } from '../../streams/types.js';
import { isOrdered } from '../spec/settings.js';

type Opened = PeekedSource<GenomicRecord>;
type Options = Pick<MergeOptions, 'aliases'> & CombineOptions & { readonly onWarning: Warn };

export interface Combined {
  readonly source: Opened;
  /** How many pairs of files are interleaved in it. */
  readonly pairCount: number;
}

/** Several readers as one: sorted ones are merged, files of mates are interleaved, and others follow one another. */
export async function combine(inputs: readonly Opened[], options: Options, inAnyOrder: boolean): Promise<Combined> {
  const given = inputs.map(({ source }) => source);
  if (!inAnyOrder && isOrdered(inputs[0].header)) {
    return { source: await peekHeader(mergeInputs(given, options)), pairCount: 0 };
  }
  const { sources, pairCount }: { sources: readonly Source[]; pairCount: number } = inputs.every(holdsSequences)
    ? await pairFiles(inputs)
    : { sources: given, pairCount: 0 };
  const { aliases, onWarning, keepsIds } = options;
  const all = sources.length === 1 ? sources[0] : readInTurn(new CombinedInputs(sources, aliases, onWarning, keepsIds));
  return { source: await peekHeader(all), pairCount };
}

function holdsSequences(input: Opened): input is PeekedSource<Sequence> {
  return input.header.kind === 'sequence';
}
