import { bam } from './bam/format.js';
import type { Format } from './format.js';
import { sam } from './sam/format.js';

export { bam, sam };
export const alignmentFormats: readonly Format[] = [bam, sam];
