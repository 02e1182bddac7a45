import type { Encoder, FramedInFormatter } from '../../formatters/format.js';
import { resolveFormat } from '../../formatters/registry.js';
import { BlockCuts, compressBlocks } from '../../io/bgzf/compress.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { GenomicRecord } from '../../model/record.js';
import { defineKernel, type KernelResult } from '../../streams/kernels/kernel.js';

export interface RecordSpanOptions {
  /** How to write the records as blocks. Absent where they stay in their file. */
  readonly copy: { readonly format: string; readonly level: number } | undefined;
  /** Whether records with a position need their mates beside them too. */
  readonly groupsAll: boolean;
}

export const SPAN_STRIDE = 4;

/** All that cutting needs to know of a batch, beside the kernel's output, which `unpackSpans` reads. */
export interface RecordSpans {
  readonly count: number;
  /** Runs of records on one contig, each with the index in the numbers at which it ends. */
  readonly runs: readonly { readonly contig: string | undefined; readonly limit: number }[];
  readonly size: number;
  readonly firstTemplate: string | undefined;
  readonly lastTemplate: string | undefined;
}

/** A thread works on one batch at a time, so all its scans share this. */
const content = new ByteWriter();

export const recordSpanKernel = defineKernel<RecordSpanOptions, GenomicRecord, RecordSpans>(
  import.meta.url,
  'record-spans',
  async ({ copy, groupsAll }, header, warn) => {
    if (copy === undefined) return (records, output) => findSpans(records, groupsAll, output);
    const formatter = (await resolveFormat(copy.format).loadInFormatter()) as FramedInFormatter;
    const encoder = formatter.createEncoder(header, { file: 'a chunk', warn });

    return (records, output) => {
      const found = findSpans(records, groupsAll, output);
      content.clear();
      const ends = encode(records, encoder, content, numbersIn(output.bytes, records.length));
      compressBlocks(content.written(), copy.level, output, ends);
      return { ...found, size: content.length };
    };
  },
);

/**
 * The numbers are, for each record: its start, end and size, and 1 if it must stay with the record before.
 * The blocks hold the records, if they were copied.
 */
export function unpackSpans({ partial, bytes }: KernelResult<RecordSpans>): { numbers: Float64Array; blocks: Buffer } {
  const numbers = numbersIn(bytes, partial.count);
  return { numbers, blocks: bytes.subarray(numbers.byteLength) };
}

/** The index of the first record from `at` that starts before `least` or the record ahead of it, or reaches `limit`. */
export function findFirstOutside(numbers: Float64Array, at: number, end: number, least: number, limit: number): number {
  let next = at;
  for (let last = least; next < end && numbers[next] >= last && numbers[next + 1] < limit; next += SPAN_STRIDE) {
    last = numbers[next];
  }
  return next;
}

export function sumSizes(numbers: Float64Array, at: number, end: number): number {
  let sum = 0;
  for (let next = at; next < end; next += SPAN_STRIDE) sum += numbers[next + 2];
  return sum;
}

function numbersIn({ buffer, byteOffset }: Buffer, count: number): Float64Array {
  return new Float64Array(buffer, byteOffset, count * SPAN_STRIDE);
}

function findSpans(records: readonly GenomicRecord[], groupsAll: boolean, output: ByteWriter): RecordSpans {
  const count = records.length;
  output.reserve(count * SPAN_STRIDE * Float64Array.BYTES_PER_ELEMENT);
  const numbers = numbersIn(output.bytes, count);
  output.length = numbers.byteLength;
  const runs: { contig: string | undefined; limit: number }[] = [];
  let run: (typeof runs)[number] | undefined;
  let [at, size] = [0, 0];
  let firstTemplate: string | undefined;
  let lastTemplate: string | undefined;
  for (const record of records) {
    const { contig } = record;
    if (run === undefined || contig !== run.contig) {
      run = { contig, limit: 0 };
      runs.push(run);
    }
    const template = groupsAll || contig === undefined ? templateOf(record) : undefined;
    if (at === 0) firstTemplate = template;
    numbers[at] = record.start ?? 0;
    numbers[at + 1] = record.end ?? 0;
    numbers[at + 2] = record.kind === 'alignment' ? record.limit - record.offset : 0;
    numbers[at + 3] = template !== undefined && template === lastTemplate ? 1 : 0;
    size += numbers[at + 2];
    lastTemplate = template;
    at += SPAN_STRIDE;
    run.limit = at;
  }
  return { count, runs, size, firstTemplate, lastTemplate };
}

/** Puts each record's size into `numbers`, and gives the ends of the blocks. */
function encode(
  records: readonly GenomicRecord[],
  encoder: Encoder,
  content: ByteWriter,
  numbers: Float64Array,
): number[] {
  const cuts = new BlockCuts();
  for (let index = 0; index < records.length; index++) {
    const start = content.length;
    encoder.encode(records[index], content);
    cuts.add(start, content.length);
    numbers[index * SPAN_STRIDE + 2] = content.length - start;
  }
  cuts.cut(content.length);
  return cuts.ends;
}

/** The name that a read shares with its mate. */
function templateOf(record: GenomicRecord): string | undefined {
  if (record.kind !== 'alignment' && record.kind !== 'sequence') return undefined;
  const { name } = record as GenomicRecord & { readonly name: string };
  return name.endsWith('/1') || name.endsWith('/2') ? name.slice(0, -2) : name;
}
