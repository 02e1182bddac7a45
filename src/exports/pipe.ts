export { SeamError, TimeoutError, ToolError } from '../pipe/errors.js';
export type { PipeOptions, PipeProgress, PipeRunOptions } from '../pipe/options.js';
export { type PipeFilesOptions, pipeFiles } from '../pipe/pipe-files.js';
export { pipeThrough } from '../pipe/pipe-through.js';
export type { ChunkReport, PipeReport } from '../pipe/report.js';
