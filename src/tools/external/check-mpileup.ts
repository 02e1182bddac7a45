import { UsageError } from '../../model/errors.js';
import type { PipeOptions } from '../../pipe/spec/options.js';

/** The options without a value that a word begins with, as in `-aB`. */
const SWITCHES = /^-[6ABEMORXasx]*/;

/** With one `-a`, samtools prints nothing for a region without reads, though a serial run prints its positions. */
export function checkMpileup({ command = [], chunkSize }: PipeOptions): void {
  if (command[0] !== 'samtools' || command[1] !== 'mpileup' || chunkSize === 'contig') return;
  const switches = command.flatMap((word) => [...(SWITCHES.exec(word)?.[0] ?? '')]);
  if (switches.filter((letter) => letter === 'a').length !== 1) return;
  throw new UsageError(
    'samtools mpileup -a would leave out each chunk that no read reaches. Give it -aa, or use --chunk-size contig',
  );
}
