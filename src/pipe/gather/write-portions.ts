import type { Output } from '../../io/open-sink.js';
import type { AlignmentHeader } from '../../model/alignment/header.js';
import { keepsNumbers } from '../../model/alignment/renumber.js';
import type { Header } from '../../model/record.js';
import type { Source } from '../../streams/types.js';
import type { FramedEncoder } from '../../streams/writing/framed-encoder.js';
import type { WriteOptions } from '../../streams/writing/options.js';
import { RecordWriter } from '../../streams/writing/record-writer.js';
import { type Excerpt, readStretches, type Stretch } from '../store/excerpt.js';
import { createInflater, readExcerpt } from '../store/read-excerpt.js';
import type { Portion, StoredPortion } from './gather.js';

export async function* toBatches(portions: AsyncIterable<Portion> | Iterable<Portion>, threads: number): Source {
  for await (const portion of portions) {
    if ('records' in portion) yield portion;
    else
      for await (const { records } of readExcerpt(portion.excerpt, threads)) yield { header: portion.header, records };
  }
}

/** There must be one portion at least. */
export async function writePortions(
  portions: AsyncIterable<Portion>,
  output: Output,
  optionsFor: (header: Header) => WriteOptions,
  threads: number,
): Promise<void> {
  const inflate = createInflater();
  let opened: { writer: RecordWriter; header: Header; level: number | undefined } | undefined;
  try {
    for await (const portion of portions) {
      if (opened === undefined) {
        const { header } = portion;
        const options = { ...optionsFor(header), threads };
        opened = { writer: await RecordWriter.open(output, header, options), header, level: options.level };
      }
      const { writer, header, level } = opened;
      if ('excerpt' in portion && writer.framed !== undefined && fits(portion, writer, header)) {
        await writer.write({ header: portion.header, records: [] });
        await copy(portion.excerpt, writer.framed, writer.form.level !== undefined && level === undefined, inflate);
      } else {
        for await (const batch of toBatches([portion], threads)) await writer.write(batch);
      }
    }
    await opened?.writer.finish();
  } catch (error) {
    await opened?.writer.abort();
    throw error;
  }
}

/** Whether the stored bytes mean the same in the output. Binary records refer to their header by numbers. */
function fits({ excerpt, ownHeader }: StoredPortion, { form }: RecordWriter, firstHeader: Header): boolean {
  if (excerpt.format !== form.format.name) return false;
  if (form.format.encoding === 'text') return true;
  return excerpt.format === 'bam' && keepsNumbers(ownHeader as AlignmentHeader, firstHeader as AlignmentHeader);
}

/** Blocks that the tool compressed are kept, unless a level was asked for. */
async function copy(
  excerpt: Excerpt,
  framed: FramedEncoder,
  keepsBlocks: boolean,
  inflate: (stretch: Stretch) => Buffer,
): Promise<void> {
  for await (const stretch of readStretches(excerpt)) {
    if (keepsBlocks && stretch.isBlocks && stretch.bytes.length < stretch.size) await framed.writeStored(stretch.bytes);
    else await framed.writeEncoded(inflate(stretch));
  }
}
