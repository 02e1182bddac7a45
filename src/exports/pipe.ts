export type { PipeFilesOptions, PipeProgress, PipeRunOptions } from '../pipe/driver/options.js';
export { pipeFiles } from '../pipe/pipe-files.js';
export { pipeThrough } from '../pipe/pipe-through.js';
export { FailedChunksError, IncompleteError, SeamError, TimeoutError, ToolError } from '../pipe/spec/errors.js';
export type { PipeOptions } from '../pipe/spec/options.js';
export type { ChunkReport, PipeReport } from '../pipe/spec/report.js';
