import type { Format } from './format.js';

export const sequenceFormats: readonly Format[] = [];
