import { WasmModule } from '../../io/wasm.js';

// The interface of assembly/sam, where each function is explained. All numbers are addresses in its memory.

interface Exports {
  heapBase(): number;
  forgetContigs(longestName: number): void;
  formatRecords(start: number, end: number, output: number): number;
  formatRecord(record: number, longCigar: number, output: number): number;
  parseLines(start: number, end: number, table: number, output: number): void;
  lineCount(): number;
}

export interface FormatHost {
  writeContigName(contig: number, at: number): number;
  writeFloat(value: number, at: number): number;
  failOnTag(record: number, tag: number): never;
}

export interface ParseHost {
  findContig(field: number, start: number, end: number): number;
  packRareTag(start: number, end: number, at: number): number;
  packRareFlags(start: number, end: number): number;
  finishLongCigar(record: number, end: number, count: number): number;
  warn(repair: number): void;
  fail(fault: number, field: number, start: number, end: number, detail: number): never;
}

/** Its loops may go this far past their data. */
export const SPARE_ROOM = 64;

/** One for each thread. Calls are synchronous, so each user sets itself as the host just before its own. */
export class SamCodec extends WasmModule<Exports> {
  formatter!: FormatHost;
  parser!: ParseHost;
  /** Where input goes. */
  readonly base: number = this.exports.heapBase();
}

let codec: SamCodec | undefined;

export function samCodec(): SamCodec {
  codec ??= new SamCodec('sam', {
    writeContigName: (...values) => samCodec().formatter.writeContigName(...values),
    writeFloat: (...values) => samCodec().formatter.writeFloat(...values),
    failOnTag: (...values) => samCodec().formatter.failOnTag(...values),
    findContig: (...values) => samCodec().parser.findContig(...values),
    packRareTag: (...values) => samCodec().parser.packRareTag(...values),
    packRareFlags: (...values) => samCodec().parser.packRareFlags(...values),
    finishLongCigar: (...values) => samCodec().parser.finishLongCigar(...values),
    warn: (...values) => samCodec().parser.warn(...values),
    fail: (...values) => samCodec().parser.fail(...values),
  } satisfies FormatHost & ParseHost);
  return codec;
}
