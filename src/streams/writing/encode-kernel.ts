import type { Encoder, FramedInFormatter } from '../../formatters/format.js';
import { resolveFormat } from '../../formatters/registry.js';
import { BlockCuts, compressBlocks } from '../../io/bgzf/compress.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { GenomicRecord } from '../../model/record.js';
import { defineKernel } from '../kernels/kernel.js';
import { findConversion } from './convert.js';
import { encodeRecords } from './encode-records.js';

export interface EncodeOptions {
  readonly file: string;
  readonly format: string;
  readonly level: number | undefined;
}

/** Turns records into the bytes that are stored, on the thread that decoded them. */
export const encodeKernel = defineKernel<EncodeOptions, GenomicRecord, void>(
  import.meta.url,
  'encode',
  async ({ file, format: name, level }, header, warn) => {
    const format = resolveFormat(name);
    const conversion = await findConversion(header, format, warn);
    const formatter = (await format.loadInFormatter()) as FramedInFormatter;
    const encoder = formatter.createEncoder(conversion?.header ?? header, { file, warn });
    const content = new ByteWriter();
    return (records, output) => {
      const converted = conversion?.apply(records) ?? records;
      if (level === undefined) encodeRecords(encoder, converted, output);
      else encodeBlocks(encoder, converted, content, level, output);
    };
  },
);

function encodeBlocks(
  encoder: Encoder,
  records: readonly GenomicRecord[],
  content: ByteWriter,
  level: number,
  output: ByteWriter,
): void {
  const cuts = new BlockCuts();
  content.clear();
  encodeRecords(encoder, records, content, cuts);
  cuts.cut(content.length);
  compressBlocks(content.written(), level, output, cuts.ends);
}
