import { createReadStream } from 'node:fs';
import { hasGzipExtension } from '../../../formatters/extensions.js';
import type { Format } from '../../../formatters/format.js';
import { formatFromExtension, resolveFormat } from '../../../formatters/registry.js';
import { isGzip } from '../../../io/bgzf/block.js';
import { DEFAULT_LEVEL } from '../../../io/bgzf/compress.js';
import { BgzfWriter } from '../../../io/bgzf/writer.js';
import { EncodedBatch } from '../../../model/encoded-batch.js';
import { DataError, UsageError } from '../../../model/errors.js';
import { Line } from '../../../model/line/line.js';
import { encodeText } from '../../../model/text.js';
import { readOrLines } from '../../../streams/reading/read-or-lines.js';
import type { RecordReader } from '../../../streams/reading/record-reader.js';
import type { Source } from '../../../streams/types.js';
import { openTarget, type Target } from '../../../streams/writing/open-target.js';
import { chooseForm, type OutputForm, type WriteOptions } from '../../../streams/writing/options.js';
import type { ResultFile, ResultOutput, TableRows } from './outputs.js';

type Unparsed = TableRows | ResultFile;

/** A few lines can't be told apart, so the output's name is believed. */
const BED_FORMATS = ['bed', 'bedgraph', 'narrowpeak'];

/** Rows are lines, and those of msgpack are shown as JSON. */
export async function* parseOutput(output: Unparsed, threads: number): Source {
  const { header } = output;
  if ('path' in output) {
    const { format } = await inspect(output);
    yield* openResult(output, { format, threads });
  } else if (output.format !== 'msgpack') yield new EncodedBatch(header, output.rows);
  else {
    const { showRows } = await import('../../store/tables/msgpack-rows.js');
    yield { header, records: showRows(output.rows).map(Line.create) };
  }
}

/** How to write the output's bytes as they are. Undefined if its records have to be converted. */
export async function chooseCopying(
  output: Unparsed,
  target: Target,
  options: WriteOptions,
): Promise<OutputForm | undefined> {
  const path = typeof target === 'string' ? target : undefined;
  const named = options.format ?? formatFromExtension(path ?? '');
  const asked = named === undefined ? undefined : resolveFormat(named);
  const { format: own, isCompressed } =
    'path' in output ? await inspect(output) : { format: resolveFormat(output.format), isCompressed: false };
  const format = asked ?? own;
  const { level } = chooseForm(path, output.header, { ...options, format, partitionSize: undefined });
  if (options.partitionSize !== undefined) return undefined;
  if ('rows' in output) {
    if (format === own || (format.encoding === 'text' && format.kind !== 'any' && own.encoding === 'text')) {
      return { format, level };
    }
    if (own.name === 'lines') return undefined;
    throw new UsageError(`the tool's rows are ${own.name}, and can't be written as ${format.name}`);
  }
  const isBelieved =
    own.name === 'lines'
      ? format.encoding === 'text' || format.name === 'msgpack'
      : options.format === undefined && [own, format].every(({ name }) => BED_FORMATS.includes(name));
  if (format !== own && !isBelieved) return undefined;
  const isToInflate = isCompressed && asked?.encoding === 'text' && level === undefined;
  const isToDeflateAgain = options.level !== undefined && (isCompressed || own.encoding !== 'text');
  if (isToInflate || (own.name !== 'lines' && (isToDeflateAgain || options.header === false))) return undefined;
  const wantsBgzf =
    format.encoding === 'bgzf' ? asked !== undefined || hasGzipExtension(path ?? '') : level !== undefined;
  return { format, level: wantsBgzf && !isCompressed ? (level ?? DEFAULT_LEVEL) : undefined };
}

/** The outputs are of the kind that `form` was chosen for. */
export async function copyOutputs(
  outputs: AsyncIterable<ResultOutput>,
  target: Target,
  form: OutputForm,
  options: WriteOptions & { readonly threads: number },
): Promise<void> {
  // A file that is compressed already can be indexed too.
  const sink = await openTarget(target, { ...form, level: form.level ?? findLevel(target, form.format) }, options);
  let bgzf: BgzfWriter | undefined;
  try {
    if (form.level !== undefined) bgzf = await BgzfWriter.open(sink, form.level, options.threads);
    for await (const bytes of toBytes(outputs as AsyncIterable<Unparsed>, options.header ?? true)) {
      options.signal?.throwIfAborted();
      if (bgzf === undefined) await sink.write(bytes);
      else {
        bgzf.content.copy(bytes);
        if (bgzf.endRecord()) await bgzf.drain();
      }
    }
    await bgzf?.finish();
    await options.beforeCommit?.();
    await sink.commit();
  } finally {
    bgzf?.close();
    sink.abort();
  }
}

function findLevel(target: Target, { encoding }: Format): number | undefined {
  return encoding === 'bgzf' || (typeof target === 'string' && hasGzipExtension(target)) ? DEFAULT_LEVEL : undefined;
}

async function* toBytes(outputs: AsyncIterable<Unparsed>, withHeading: boolean): AsyncGenerator<Buffer> {
  let needsHeading = withHeading;
  for await (const output of outputs) {
    const { lines } = output.header;
    if (needsHeading && lines.length > 0) yield encodeText(`${lines.join('\n')}\n`);
    needsHeading = false;
    if ('path' in output) yield* createReadStream(output.path);
    else if (output.rows.length > 0) yield output.rows;
  }
}

function openResult({ path, reference }: ResultFile, options: { format?: Format; threads: number }): RecordReader {
  return readOrLines(path, { ...options, reference, name: 'the output of --reduce', onWarning: () => {} });
}

/** What can't be read as records counts as lines. So does a table that only begins as BED does. */
async function inspect(file: ResultFile): Promise<{ format: Format; isCompressed: boolean }> {
  let isCompressed = false;
  for await (const head of createReadStream(file.path, { end: 15 })) isCompressed = isGzip(head);
  const reader = openResult(file, { threads: 1 });
  try {
    const { format } = (await reader.prepare()).input;
    if (format.kind === 'feature') for await (const _ of reader);
    return { format, isCompressed };
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    return { format: resolveFormat('lines'), isCompressed };
  } finally {
    reader.close();
  }
}
