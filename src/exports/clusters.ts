export { type GatherOptions, gatherChunks } from '../pipe/gather-chunks.js';
export { type PlanOptions, planChunks } from '../pipe/plan-chunks.js';
export { type RunChunkOptions, runChunk } from '../pipe/run-chunk.js';
