import { setMaxListeners } from 'node:events';
import type { Command } from 'commander';
import type { ReadOptions } from '../../streams/reading/options.js';
import { read } from '../../streams/reading/read.js';
import type { OrderOptions } from '../../streams/sorting/sort.js';
import type { Source } from '../../streams/types.js';

const SMALL_READ = 32 * 1024;

export interface OrderFlags {
  readonly byName?: boolean;
  readonly lexicographic?: boolean;
}

export function addOrderOptions(command: Command): Command {
  return command
    .option('-n, --by-name', 'by name, with the numbers in names by value, as samtools sort -n')
    .option('--lexicographic', 'compare the names of contigs, or with -n of records, byte by byte');
}

export function orderOptions({ byName, lexicographic }: OrderFlags, { aliases, onWarning }: ReadOptions): OrderOptions {
  return { by: byName ? 'name' : 'position', lexicographic, aliases, onWarning };
}

/** For inputs that are open together. Their progress is summed, and one reads ahead only if it is alone. */
export function readTogether(inputs: readonly string[], options: ReadOptions): Source[] {
  const own = inputs.length === 1 ? options : { ...options, threads: 1, readSize: SMALL_READ };
  if (options.signal !== undefined) setMaxListeners(0, options.signal);
  const done = inputs.map(() => 0);
  const totals: (number | undefined)[] = inputs.map(() => undefined);
  const sum = (values: readonly (number | undefined)[]): number =>
    values.reduce<number>((total, value) => total + (value ?? Number.NaN), 0);
  return inputs.map((input, number) =>
    read(input, {
      ...own,
      onProgress({ bytes, totalBytes }) {
        [done[number], totals[number]] = [bytes, totalBytes];
        options.onProgress?.({ bytes: sum(done), totalBytes: sum(totals) || undefined });
      },
    }),
  );
}
