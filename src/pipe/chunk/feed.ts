import { PassThrough } from 'node:stream';
import { resolveFormat } from '../../formatters/registry.js';
import { openSink } from '../../io/open-sink.js';
import { RegionSet } from '../../model/region-set.js';
import { encodeText } from '../../model/text.js';
import type { WriteOptions } from '../../streams/writing/options.js';
import { writeAll } from '../../streams/writing/write.js';
import { coresOf, type Span, withFlanks } from '../plan/chunk.js';
import type { Excerpt } from '../store/excerpt.js';
import { asBgzf, asPlain, readExcerpt } from '../store/read-excerpt.js';
import { writeSmallFile } from '../work/small-files.js';

export type FeedOptions = Pick<WriteOptions, 'reference' | 'signal' | 'onWarning'> & { readonly format: string };

/** A chunk as the bytes of a whole file. Each buffer lasts until the next is asked for. */
export function feedBytes(excerpt: Excerpt, options: FeedOptions): AsyncIterable<Uint8Array> {
  const isBgzf = resolveFormat(options.format).encoding === 'bgzf';
  if (excerpt.format === options.format) return isBgzf ? asBgzf(excerpt) : asPlain(excerpt);
  return convert(excerpt, { ...options, level: isBgzf ? 0 : undefined, threads: 1 });
}

async function* convert(excerpt: Excerpt, options: WriteOptions): AsyncGenerator<Uint8Array> {
  const stream = new PassThrough();
  const sink = { ...(await openSink(stream)), abort: () => {} };
  writeAll(readExcerpt(excerpt), sink, options).catch((error) => stream.destroy(error));
  yield* stream;
}

/** With an index, if it is sorted and its format has one. */
export async function writeInputFile(
  excerpt: Excerpt,
  path: string,
  isSorted: boolean,
  options: FeedOptions,
): Promise<void> {
  const { encoding, name } = resolveFormat(options.format);
  const isBgzf = encoding === 'bgzf' || path.endsWith('.gz');
  const index = isSorted && (isBgzf || name === 'cram');
  await writeAll(readExcerpt(excerpt), path, { ...options, index, level: isBgzf ? 0 : undefined, threads: 1 });
}

export function writeBedFile(spans: readonly Span[], flank: number, path: string): void {
  const { regions } = new RegionSet(
    spans.flatMap((span) => coresOf(span).map((core) => withFlanks(core, span, flank))),
  );
  writeSmallFile(path, encodeText(regions.map(({ contig, start, end }) => `${contig}\t${start}\t${end}\n`).join('')));
}
