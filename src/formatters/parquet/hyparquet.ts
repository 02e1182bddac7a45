// The only file that reaches into hyparquet. These modules are not its public API, which is why its version is pinned.
export { ConvertedTypes, ParquetTypes } from 'hyparquet/src/constants.js';
export { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
export { deserializeTCompactProtocol, readVarInt } from 'hyparquet/src/thrift.js';
export type { SchemaElement, Statistics } from 'hyparquet/src/types.js';
