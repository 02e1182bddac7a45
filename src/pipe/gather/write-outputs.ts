import type { Output } from '../../io/open-sink.js';
import type { AlignmentHeader } from '../../model/alignment/alignment.js';
import { keepsNumbers } from '../../model/alignment/renumber.js';
import type { Header } from '../../model/record.js';
import type { Source } from '../../streams/types.js';
import type { FramedEncoder } from '../../streams/writing/framed-encoder.js';
import type { WriteOptions } from '../../streams/writing/options.js';
import { RecordWriter } from '../../streams/writing/record-writer.js';
import type { FileSlice } from '../spec/file-slice.js';
import { type BlockRun, readBlockRuns } from '../store/block-runs.js';
import { createInflater, readSlice } from '../store/read-slice.js';
import type { StoredOutput } from './assemble.js';
import type { ResultOutput } from './tables/outputs.js';

export async function* toBatches(
  outputs: AsyncIterable<ResultOutput> | Iterable<ResultOutput>,
  threads: number,
): Source {
  for await (const output of outputs) {
    if ('records' in output) yield output;
    else if (!('slice' in output)) yield* (await import('./tables/write-bytes.js')).parseOutput(output, threads);
    else for await (const { records } of readSlice(output.slice, threads)) yield { header: output.header, records };
  }
}

/** There must be one output at least. */
export async function writeOutputs(
  outputs: AsyncIterable<ResultOutput>,
  target: Output,
  optionsFor: (header: Header) => WriteOptions,
  threads: number,
): Promise<void> {
  const rest = outputs[Symbol.asyncIterator]();
  try {
    const { done, value: first } = await rest.next();
    if (done) return;
    async function* all(): AsyncGenerator<ResultOutput> {
      yield first;
      yield* { [Symbol.asyncIterator]: () => rest };
    }
    if ('rows' in first || 'path' in first) {
      const { chooseCopying, copyOutputs } = await import('./tables/write-bytes.js');
      const options = { ...optionsFor(first.header), threads };
      const form = await chooseCopying(first, target, options);
      if (form !== undefined) return await copyOutputs(all(), target, form, options);
    }
    await writeRecords(all(), target, optionsFor, threads);
  } finally {
    await rest.return?.();
  }
}

async function writeRecords(
  outputs: AsyncIterable<ResultOutput>,
  target: Output,
  optionsFor: (header: Header) => WriteOptions,
  threads: number,
): Promise<void> {
  const inflate = createInflater();
  let opened: { writer: RecordWriter; header: Header; level: number | undefined } | undefined;
  try {
    for await (const output of withRecords(outputs, threads)) {
      if (opened === undefined) {
        const { header } = output;
        const options = { ...optionsFor(header), threads };
        opened = { writer: await RecordWriter.open(target, header, options), header, level: options.level };
      }
      const { writer, header, level } = opened;
      if ('slice' in output && writer.framed !== undefined && fits(output, writer, header)) {
        await writer.write({ header: output.header, records: [] });
        await copy(output.slice, writer.framed, writer.form.level !== undefined && level === undefined, inflate);
      } else {
        for await (const batch of toBatches([output], threads)) await writer.write(batch);
      }
    }
    await opened?.writer.finish();
  } catch (error) {
    await opened?.writer.abort();
    throw error;
  }
}

/** A file's header is known only once it is parsed. */
async function* withRecords(outputs: AsyncIterable<ResultOutput>, threads: number): AsyncGenerator<ResultOutput> {
  for await (const output of outputs) yield* 'path' in output ? toBatches([output], threads) : [output];
}

/** Whether the stored bytes mean the same in the output. Binary records refer to their header by numbers. */
function fits({ slice, ownHeader }: StoredOutput, { form }: RecordWriter, firstHeader: Header): boolean {
  if (slice.format !== form.format.name) return false;
  if (form.format.encoding === 'text') return true;
  return slice.format === 'bam' && keepsNumbers(ownHeader as AlignmentHeader, firstHeader as AlignmentHeader);
}

/** Blocks that the tool compressed are kept, unless a level was asked for. */
async function copy(
  slice: FileSlice,
  framed: FramedEncoder,
  keepsBlocks: boolean,
  inflate: (run: BlockRun) => Buffer,
): Promise<void> {
  for await (const run of readBlockRuns(slice)) {
    if (keepsBlocks && run.isBlocks && run.bytes.length < run.size) await framed.writeStored(run.bytes);
    else await framed.writeEncoded(inflate(run));
  }
}

/** For a run in which the tool may have written nothing at all. */
export async function* orHeaderAlone(
  outputs: AsyncIterable<ResultOutput>,
  createHeader: () => Promise<Header>,
): AsyncGenerator<ResultOutput> {
  let isEmpty = true;
  for await (const output of outputs) {
    isEmpty = false;
    yield output;
  }
  if (isEmpty) yield { header: await createHeader(), records: [] };
}
