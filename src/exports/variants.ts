export { bcf, vcf } from '../formatters/variant-formats.js';
export type { FieldValues, VariantFields } from '../model/variant/build.js';
export type { Genotype } from '../model/variant/genotype.js';
export { type FieldDefinition, type FieldType, VariantHeader } from '../model/variant/header.js';
export type { FieldValue } from '../model/variant/values.js';
export { Variant } from '../model/variant/variant.js';
export { readVariants } from '../streams/reading/read-variants.js';
export { type SelectSamplesOptions, selectSamples } from '../streams/select-samples.js';
