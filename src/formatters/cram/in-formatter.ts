import { resolve } from 'node:path';
import { END_MARKER } from '../../io/bgzf/block.js';
import { compressBlocks } from '../../io/bgzf/compress.js';
import { createTemporaryFolder } from '../../io/cleanup.js';
import { localPath } from '../../io/location.js';
import { Reference } from '../../io/reference/reference.js';
import type { Alignment } from '../../model/alignment/alignment.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { ContigError, quote, UsageError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import { bamInFormatter } from '../bam/in-formatter.js';
import type { StreamEncodeContext, StreamInFormatter } from '../format.js';
import { Samtools } from './samtools.js';

const HIGHEST_LEVEL = 9;
const FEED_SIZE = 512 * 1024;

/** CRAM is written by samtools, from uncompressed BAM. */
export const cramInFormatter: StreamInFormatter<Alignment> = {
  async open(header, sink, context) {
    const words = await chooseWords(header, context);
    const folder = createTemporaryFolder();
    const samtools = await Samtools.start(words, sink, folder).catch((error) => {
      folder.remove();
      throw error;
    });
    const encoder = bamInFormatter.createEncoder(header, context);
    const [content, blocks] = [new ByteWriter(), new ByteWriter()];
    bamInFormatter.writeHeader(header, content);

    async function feed(): Promise<void> {
      blocks.clear();
      compressBlocks(content.written(), 0, blocks);
      content.clear();
      await samtools.write(blocks.written());
    }

    return {
      async write(records) {
        for (const record of records) {
          encoder.encode(record, content);
          if (content.length >= FEED_SIZE) await feed();
        }
      },
      async finish() {
        await feed();
        await samtools.write(END_MARKER);
        await samtools.finish(context.warn);
        folder.remove();
      },
      async abort() {
        await samtools.abort();
        folder.remove();
      },
    };
  },
};

async function chooseWords(header: Header, context: StreamEncodeContext): Promise<string[]> {
  const { reference, level, threads } = context;
  const words = ['view', '--no-PG', '-@', String(threads - 1), '-O', 'cram'];
  if (level !== undefined) words.push('--output-fmt-option', `level=${Math.min(level, HIGHEST_LEVEL)}`);
  if (reference === undefined) return [...words, '--output-fmt-option', 'no_ref=1', '-'];
  await checkReference(reference, header, context);
  return [...words, '-T', resolve(reference), '-'];
}

/** samtools would look elsewhere for a contig that is missing, and take one of another length as it is. */
async function checkReference(path: string, header: Header, { file, warn }: StreamEncodeContext): Promise<void> {
  const advice = 'Give the FASTA that the reads were aligned to as -T, or none to store all bases';
  const notAFile = (): UsageError =>
    new UsageError(`${path}: to write CRAM, the reference must be a local FASTA file, plain or bgzipped`);
  if (localPath(path) === undefined) throw notAFile();
  const reference = await Reference.open(path, { onWarning: warn });
  reference.close();
  if (reference.location !== path) throw notAFile();
  for (const { name, length } of header.dictionary.contigs) {
    const theirs = reference.find(name)?.length;
    if (theirs === length) continue;
    const has = theirs === undefined ? 'is not' : `has length ${length} here and ${theirs}`;
    throw new ContigError(`contig ${quote(name)} ${has} in ${path}. ${advice}`, { file });
  }
}
