import { quote, UsageError } from '../model/errors.js';
import { EXECUTORS, type PipeRunOptions } from './options.js';
import { checkSbatchWords } from './slurm/sbatch-words.js';

export function checkExecutor({ executor = 'local', sbatch = [] }: PipeRunOptions): void {
  if (!EXECUTORS.includes(executor)) {
    throw new UsageError(`executor must be one of ${EXECUTORS.join(', ')}, not ${quote(String(executor))}`);
  }
  if (sbatch.length > 0 && executor !== 'slurm') throw new UsageError('--sbatch needs --executor slurm');
  checkSbatchWords(sbatch);
}
