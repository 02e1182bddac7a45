import type { Format } from './format.js';
import { vcf } from './vcf/format.js';

export { vcf };
export const variantFormats: readonly Format[] = [vcf];
