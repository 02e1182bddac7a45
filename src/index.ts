// What is exported here is promised for good. Each file names the exports of one topic.
export * from './exports/alignments.js';
export * from './exports/clusters.js';
export * from './exports/containers.js';
export * from './exports/core.js';
export * from './exports/features.js';
export * from './exports/indexes.js';
export * from './exports/loci.js';
export * from './exports/pipe.js';
export * from './exports/presets.js';
export * from './exports/sequences.js';
export * from './exports/variants.js';
