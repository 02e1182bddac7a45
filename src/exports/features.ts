export { bed, bedgraph, gff3, gtf, intervalList, narrowpeak } from '../formatters/feature-formats.js';
export type { Attributes } from '../model/feature/attributes.js';
export type { FeatureFields } from '../model/feature/build.js';
export { Feature } from '../model/feature/feature.js';
export { FeatureHeader } from '../model/feature/header.js';
export type { FeatureFormat } from '../model/feature/layout.js';
export { readFeatures } from '../streams/reading/read-features.js';
export type { Criteria } from '../streams/selecting/criteria.js';
export { selectRecords } from '../streams/selecting/select-records.js';
