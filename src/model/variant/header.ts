export type { FieldDefinition, FieldType } from './declarations.js';
export { VariantHeader } from './variant.js';
