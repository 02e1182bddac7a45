import type { Format } from './format.js';

export const featureFormats: readonly Format[] = [];
