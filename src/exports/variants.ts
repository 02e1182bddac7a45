export { bcf, vcf } from '../formatters/variant-formats.js';
export type { FieldValues, VariantFields } from '../model/variant/build.js';
export type { FieldDefinition, FieldType } from '../model/variant/declarations.js';
export type { Genotype } from '../model/variant/genotype.js';
export type { FieldValue } from '../model/variant/values.js';
export { Variant, VariantHeader } from '../model/variant/variant.js';
export { readVariants } from '../streams/reading/read-variants.js';
export { type SelectSamplesOptions, selectSamples } from '../streams/select-samples.js';
export { type CompareReadsOptions, compareReads, type ReadComparison } from '../tools/native/compare/compare-reads.js';
export {
  type CompareVariantsOptions,
  compareVariants,
  type VariantComparison,
} from '../tools/native/compare/compare-variants.js';
export type { VariantScores } from '../tools/native/compare/scores.js';
export { type NormalizeOptions, normalize } from '../tools/native/normalize/normalize.js';
