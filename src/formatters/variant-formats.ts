import { bcf } from './bcf/format.js';
import type { Format } from './format.js';
import { vcf } from './vcf/format.js';

export { bcf, vcf };
export const variantFormats: readonly Format[] = [bcf, vcf];
