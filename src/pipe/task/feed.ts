import { readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { withTagComments } from '../../formatters/fastq/tag-comments.js';
import { resolveFormat } from '../../formatters/registry.js';
import { openSink } from '../../io/open-sink.js';
import { writeSmallFile } from '../../io/small-files.js';
import { RegionSet } from '../../model/region-set.js';
import { encodeText } from '../../model/text.js';
import type { Source } from '../../streams/types.js';
import type { WriteOptions } from '../../streams/writing/options.js';
import { writeAll } from '../../streams/writing/write.js';
import { coresOf, type Span, withFlanks } from '../spec/chunk.js';
import type { FileSlice } from '../spec/file-slice.js';
import type { Settings } from '../spec/settings.js';
import { asBgzf, asPlain, readSlice } from '../store/read-slice.js';

export type FeedOptions = Pick<WriteOptions, 'reference' | 'signal' | 'onWarning'> &
  Pick<Settings, 'feedTags' | 'tagsLeftOut'> & { readonly format: string };

/** A chunk as the bytes of a whole file. Each buffer lasts until the next is asked for. */
export function feedBytes(slice: FileSlice, options: FeedOptions): AsyncIterable<Uint8Array> {
  const isBgzf = resolveFormat(options.format).encoding === 'bgzf';
  if (slice.format === options.format) return isBgzf ? asBgzf(slice) : asPlain(slice);
  return convert(slice, { ...options, level: isBgzf ? 0 : undefined, threads: 1 });
}

async function* convert(slice: FileSlice, options: WriteOptions & FeedOptions): AsyncGenerator<Uint8Array> {
  const stream = new PassThrough();
  const sink = { ...(await openSink(stream)), abort: () => {} };
  writeAll(readFeed(slice, options), sink, options).catch((error) => stream.destroy(error));
  yield* stream;
}

function readFeed(slice: FileSlice, { format, feedTags, tagsLeftOut }: FeedOptions): Source {
  const carriesTags = feedTags && resolveFormat(format).kind === 'sequence';
  return carriesTags ? withTagComments(readSlice(slice), tagsLeftOut) : readSlice(slice);
}

/** With an index, if it is sorted and its format has one. */
export async function writeInputFile(
  slice: FileSlice,
  path: string,
  isSorted: boolean,
  options: FeedOptions,
): Promise<void> {
  const { encoding, name } = resolveFormat(options.format);
  const isBgzf = encoding === 'bgzf' || path.endsWith('.gz');
  const index = isSorted && (isBgzf || name === 'cram');
  await writeAll(readFeed(slice, options), path, { ...options, index, level: isBgzf ? 0 : undefined, threads: 1 });
}

/** The same variants under a header that declares these contigs too, which is written to `path`. */
export function declareContigs(slice: FileSlice, contigs: readonly string[], path: string): FileSlice {
  if (contigs.length === 0 || slice.format !== 'vcf') return slice;
  const header = readFileSync(slice.header);
  const at = header.lastIndexOf('\n#CHROM') + 1;
  const lines = encodeText(contigs.map((name) => `##contig=<ID=${name}>\n`).join(''));
  writeSmallFile(path, Buffer.concat([header.subarray(0, at), lines, header.subarray(at)]));
  return { ...slice, header: path };
}

export function writeBedFile(spans: readonly Span[], flank: number, path: string): void {
  const { regions } = new RegionSet(
    spans.flatMap((span) => coresOf(span).map((core) => withFlanks(core, span, flank))),
  );
  writeSmallFile(path, encodeText(regions.map(({ contig, start, end }) => `${contig}\t${start}\t${end}\n`).join('')));
}
