import type { Format } from './format.js';

export const variantFormats: readonly Format[] = [];
