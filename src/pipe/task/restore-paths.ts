import { detectFormat, resolveFormat } from '../../formatters/registry.js';
import { blockSize, contentSize, isGzip, MAX_BLOCK_SIZE } from '../../io/bgzf/block.js';
import { compressBlocks, DEFAULT_LEVEL } from '../../io/bgzf/compress.js';
import { inflateBlocks } from '../../io/bgzf/inflate.js';
import { type ByteSource, readAt } from '../../io/byte-source.js';
import { openFileSource } from '../../io/file-source.js';
import { openBlockBatches } from '../../io/open-block-batches.js';
import { openSink } from '../../io/open-sink.js';
import { unpackBlockBatches } from '../../io/unpack-block-batches.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { DataError } from '../../model/errors.js';
import type { ReadOptions } from '../../streams/reading/options.js';
import { read } from '../../streams/reading/read.js';
import { writeAll } from '../../streams/writing/write.js';
import type { InputPath } from './input-paths.js';
import { PathReplacer } from './path-replacer.js';

export interface RestoreOptions extends Pick<ReadOptions, 'reference' | 'signal'> {
  readonly expect: string | undefined;
  readonly threads: number;
  /** Whether the tool was stopped while it wrote. */
  readonly isPartial: boolean;
}

/** In BAM and BCF, the size of the header's text follows the magic. */
const TEXT_SIZE_AT: Readonly<Record<string, number | undefined>> = { bam: 4, bcf: 5 };
const PROBE_SIZE = 16 * 1024;
const COPY_STEP = 1024 * 1024;

/** Rewrites a tool's output with the user's paths in place of those that the tool got, if it has any. */
export async function restorePaths(path: string, paths: readonly InputPath[], options: RestoreOptions): Promise<void> {
  if (paths.length === 0) return;
  const replacer = new PathReplacer(paths);
  try {
    const { name, encoding } = await findFormat(path, options);
    const sizeAt = TEXT_SIZE_AT[name];
    if (encoding === 'text') {
      if (await replacer.isIn(contentOf(path, options)))
        await rewrite(path, replacer.inLines(contentOf(path, options)));
    } else if (sizeAt === undefined) {
      if (await isInHeaderFields(path, name, replacer, options)) await rewriteAsText(path, name, replacer, options);
    } else {
      const isInFields = await rewriteHeader(path, sizeAt, replacer);
      // Reads name a file by their read group, so BAM is spared being inflated twice.
      if ((name === 'bcf' || isInFields) && (await replacer.isIn(contentOf(path, options)))) {
        await rewriteAsText(path, name, replacer, options);
      }
    }
  } catch (error) {
    // The check that follows describes what is wrong with the file.
    if (!(error instanceof DataError)) throw error;
  }
}

async function findFormat(path: string, options: RestoreOptions): Promise<{ name: string; encoding: string }> {
  if (options.expect !== undefined) return resolveFormat(options.expect);
  let head = Buffer.alloc(0);
  for await (const bytes of contentOf(path, { ...options, threads: 1 })) {
    head = Buffer.concat([head, bytes.subarray(0, PROBE_SIZE)]);
    if (head.length >= PROBE_SIZE) break;
  }
  return detectFormat(head, undefined)?.format ?? resolveFormat('lines');
}

/** Without compression. Each buffer lasts until the next is asked for. */
export async function* contentOf(
  path: string,
  { threads, isPartial }: Pick<RestoreOptions, 'threads' | 'isPartial'>,
): AsyncGenerator<Buffer> {
  const source = await openFileSource(path);
  try {
    const { blockBatches, compression } = await openBlockBatches(source, isPartial ? () => {} : undefined);
    for await (const [, bytes] of unpackBlockBatches(blockBatches, compression === 'bgzf' ? threads : 1)) yield bytes;
  } catch (error) {
    if (!(isPartial && error instanceof DataError)) throw error;
  } finally {
    source.close();
  }
}

async function rewrite(path: string, content: AsyncIterable<Uint8Array>): Promise<void> {
  const sink = await openSink(path);
  try {
    for await (const bytes of content) await sink.write(bytes);
    await sink.commit();
  } finally {
    sink.abort();
  }
}

/** The blocks of records stay as the tool compressed them. Says whether a path was outside the `@PG` lines. */
async function rewriteHeader(path: string, sizeAt: number, replacer: PathReplacer): Promise<boolean> {
  const source = await openFileSource(path);
  try {
    const { content, end, isBgzf } = await readLeadingContent(source, sizeAt);
    const textEnd = sizeAt + 4 + content.readUInt32LE(sizeAt);
    const text = content.subarray(sizeAt + 4, textEnd);
    if (!replacer.occursIn(text)) return false;
    const restored = replacer.replace(text);
    const changed = Buffer.concat([content.subarray(0, sizeAt + 4), restored, content.subarray(textEnd)]);
    changed.writeUInt32LE(restored.length, sizeAt);
    const blocks = new ByteWriter();
    if (isBgzf) compressBlocks(changed, DEFAULT_LEVEL, blocks);
    await rewrite(path, followedByRest(isBgzf ? blocks.written() : changed, source, end));
    return replacer.occursIn(withoutPrograms(text.toString('latin1').split('\n'), 'latin1'));
  } finally {
    source.close();
  }
}

/** The content up to the end of the header's text at least, and the offset in the file after it. */
async function readLeadingContent(
  source: ByteSource,
  sizeAt: number,
): Promise<{ content: Buffer; end: number; isBgzf: boolean }> {
  const isBgzf = isGzip(await readAt(source, 0, 2));
  const parts: Buffer[] = [];
  let [size, end, needed] = [0, 0, Infinity];
  while (size < needed) {
    let part = await readAt(source, end, MAX_BLOCK_SIZE);
    const stored = isBgzf ? blockSize(part, 0) : part.length;
    if (stored <= 0 || stored > part.length) throw new DataError('truncated: the data ends before the header does');
    if (isBgzf) {
      const block = part.subarray(0, stored);
      part = Buffer.alloc(Math.min(contentSize(block, stored), MAX_BLOCK_SIZE));
      if (part.length < contentSize(block, stored)) throw new DataError('corrupt BGZF block');
      inflateBlocks(block, part, end);
    }
    parts.push(part);
    size += part.length;
    end += stored;
    if (needed === Infinity && size >= sizeAt + 4) needed = sizeAt + 4 + Buffer.concat(parts).readUInt32LE(sizeAt);
  }
  return { content: Buffer.concat(parts), end, isBgzf };
}

async function* followedByRest(first: Buffer, source: ByteSource, start: number): AsyncGenerator<Buffer> {
  yield first;
  for (let at = start; at < (source.size ?? 0); at += COPY_STEP) yield await readAt(source, at, COPY_STEP);
}

function withoutPrograms(lines: readonly string[], encoding: BufferEncoding): Buffer {
  return Buffer.from(lines.filter((line) => !line.startsWith('@PG\t')).join('\n'), encoding);
}

async function isInHeaderFields(
  path: string,
  format: string,
  replacer: PathReplacer,
  { reference, signal }: RestoreOptions,
): Promise<boolean> {
  const reader = read(path, { format, reference, signal, threads: 1, onWarning: () => {} });
  const { lines } = await reader.header().finally(() => reader.close());
  return replacer.occursIn(withoutPrograms(lines, 'utf8'));
}

/** Binary records hold the sizes of their texts, so they are changed by way of their text format. */
async function rewriteAsText(
  path: string,
  format: string,
  replacer: PathReplacer,
  options: RestoreOptions,
): Promise<void> {
  const { reference, signal, threads } = options;
  const common = { reference, signal, threads, onWarning: () => {} };
  const reader = read(path, { ...common, format });
  const { textFormat } = await reader.header();
  const text = `${path}.text`;
  await writeAll(reader, text, { ...common, format: textFormat });
  await rewrite(text, replacer.inLines(contentOf(text, options)));
  await writeAll(read(text, { ...common, format: textFormat }), path, { ...common, format });
}
