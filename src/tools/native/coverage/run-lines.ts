import { WasmModule } from '../../../io/wasm.js';
import type { Batch, GenomicRecord } from '../../../model/record.js';
import { encodeText } from '../../../model/text.js';
import type { LineBuffer } from '../../../streams/line-buffer.js';
import type { TextOptions } from '../../../streams/loci/options.js';
import type { Runs } from './runs.js';

/** What the module writes in one call: little enough to stay in the processor's cache. */
const TEXT_SIZE = 64 * 1024;
/** More than the numbers of a line, and than what a copy of 16 bytes at a time spoils. */
const NUMBERS_ROOM = 128;

export interface LineOptions extends TextOptions {
  readonly starts?: boolean;
  readonly perBase?: boolean;
}

type Write = (
  first: number,
  count: number,
  start: number,
  limit: number,
  withEmpty: boolean,
  withStarts: boolean,
) => number;
type Globals = Record<
  'MOST_RUNS' | 'FROM' | 'TO' | 'DEPTHS' | 'GAPS' | 'STARTS' | 'nextRun',
  { readonly value: number }
>;

/** The exports of assembly/depth. */
interface Exports extends Globals {
  prefixAt(): number;
  usePrefix(size: number): void;
  writeRuns: Write;
  writeBases: Write;
}

/** One line for each run, or for each of its bases. */
export async function* writeRuns<R extends GenomicRecord>(
  source: AsyncIterable<Runs>,
  lines: LineBuffer<R>,
  options: LineOptions,
): AsyncGenerator<Batch<R>> {
  const module = new WasmModule<Exports>('depth', {});
  const { exports } = module;
  const write = options.perBase ? exports.writeBases : exports.writeRuns;
  let contig: string | undefined;
  let textAt = 0;
  for await (const runs of source) {
    if (runs.contig !== contig) textAt = enterContig(module, runs.contig);
    contig = runs.contig;
    const withEmpty = options.empty === 'all-contigs' || (options.empty === 'used-contigs' && runs.hasRecords);
    for (let first = 0; first < runs.count; first += exports.MOST_RUNS.value) {
      const count = handOver(module, runs, first, options);
      for (let next = 0; next < count; next = exports.nextRun.value) {
        const end = write(next, count, textAt, textAt + TEXT_SIZE, withEmpty, options.starts ?? false);
        lines.writer.copy(module.bytes, textAt, end);
        if (lines.isFull) yield lines.take();
      }
    }
  }
  yield lines.take();
}

/** Returns where the text goes. */
function enterContig(module: WasmModule<Exports>, contig: string): number {
  const prefix = encodeText(`${contig}\t`);
  const prefixAt = module.exports.prefixAt();
  const lineRoom = prefix.length + NUMBERS_ROOM;
  module.reserve(prefixAt + TEXT_SIZE + 2 * lineRoom);
  module.bytes.set(prefix, prefixAt);
  module.exports.usePrefix(prefix.length);
  return prefixAt + lineRoom;
}

/** Copies as many runs as the module takes, and returns their number. */
function handOver({ bytes, exports }: WasmModule<Exports>, runs: Runs, first: number, options: LineOptions): number {
  const count = Math.min(runs.count - first, exports.MOST_RUNS.value);
  const copy = ({ buffer, BYTES_PER_ELEMENT: size }: Float64Array | Int32Array, at: number): void =>
    bytes.set(new Uint8Array(buffer, first * size, count * size), at);
  copy(runs.from, exports.FROM.value);
  copy(runs.to, exports.TO.value);
  copy(runs.depths, exports.DEPTHS.value);
  if (options.perBase) copy(runs.gaps, exports.GAPS.value);
  if (options.starts) copy(runs.starts, exports.STARTS.value);
  return count;
}
