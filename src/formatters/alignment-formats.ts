import { bam } from './bam/format.js';
import { cram } from './cram/format.js';
import type { Format } from './format.js';
import { sam } from './sam/format.js';

export { bam, cram, sam };
export const alignmentFormats: readonly Format[] = [bam, cram, sam];
