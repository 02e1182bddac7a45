import type { Format } from './format.js';
import { lines } from './lines/format.js';

export const containerFormats: readonly Format[] = [lines];
