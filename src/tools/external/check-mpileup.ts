import { UsageError } from '../../model/errors.js';
import type { PipeOptions } from '../../pipe/spec/options.js';
import { SAMTOOLS_MPILEUP } from './built-in/arguments.js';
import { parseArguments } from './parse-arguments.js';

/**
 * With one `-a`, samtools prints nothing for a region without reads, though a serial run prints its positions.
 * This goes by the whole command, so that it holds for a user's preset too.
 */
export function checkMpileup({ command = [], chunkSize }: PipeOptions): void {
  if (command[0] !== 'samtools' || command[1] !== 'mpileup' || chunkSize === 'contig') return;
  if (parseArguments(command.slice(2), SAMTOOLS_MPILEUP).filter(({ name }) => name === '-a').length !== 1) return;
  throw new UsageError(
    'samtools mpileup -a would leave out each chunk that no read reaches. Give it -aa, or use --chunk-size contig',
  );
}
