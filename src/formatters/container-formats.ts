import type { Format } from './format.js';

export const containerFormats: readonly Format[] = [];
