export { LineHeader } from '../model/line/header.js';
export { Line } from '../model/line/line.js';
export { type RecordTransform, type TransformRecordsOptions, transformRecords } from '../streams/transform-records.js';
