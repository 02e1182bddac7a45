export { FeatureHeader } from './feature.js';
