import '../streams/pipeline-types.js';

export type {
  DecodeContext,
  Decoder,
  EncodeContext,
  Encoder,
  Format,
  FramedInFormatter,
  FramedOutFormatter,
  InFormatter,
  OutFormatter,
  StreamInFormatter,
  StreamOutFormatter,
} from '../formatters/format.js';
export { registerFormat } from '../formatters/registry.js';
export type { Output } from '../io/open-sink.js';
export type { Input } from '../io/open-source.js';
export type { Aliases } from '../model/aliases.js';
export type { ByteWriter } from '../model/byte-writer.js';
export { type Contig, SequenceDictionary } from '../model/dictionary.js';
export {
  ContigError,
  DataError,
  IoError,
  LimitError,
  LociflowError,
  UnsortedError,
  UsageError,
} from '../model/errors.js';
export { parseRegion } from '../model/parse-region.js';
export {
  type Batch,
  type GenomicRecord,
  type Header,
  isPlaced,
  type Placed,
  type RecordKind,
} from '../model/record.js';
export { formatRegion, overlaps, type Region } from '../model/region.js';
export { count } from '../streams/count.js';
export type { ReadOptions } from '../streams/reading/options.js';
export { read } from '../streams/reading/read.js';
export type { RecordReader } from '../streams/reading/record-reader.js';
export { records } from '../streams/records.js';
export { filter, flatMap, map } from '../streams/transforms.js';
export type { Sink, Source, Stage, StageContext } from '../streams/types.js';
export type { WriteOptions } from '../streams/writing/options.js';
export { write } from '../streams/writing/write.js';
export type { FlagCounts, FlagStatistics } from '../tools/native/flagstat/counts.js';
export { flagstat } from '../tools/native/flagstat/flagstat.js';
export { formatFlagstat } from '../tools/native/flagstat/report.js';
