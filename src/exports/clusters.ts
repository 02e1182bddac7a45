export { type GatherOptions, gatherChunks } from '../pipe/steps/gather-chunks.js';
export { type PlanOptions, planChunks } from '../pipe/steps/plan-chunks.js';
export { type RunChunkOptions, runChunk } from '../pipe/steps/run-planned-chunk.js';
