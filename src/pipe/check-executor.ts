import { checkChoice } from '../model/check-options.js';
import { UsageError } from '../model/errors.js';
import { EXECUTORS, type PipeRunOptions } from './options.js';
import { checkSbatchWords } from './slurm/sbatch-words.js';

export function checkExecutor({ executor = 'local', sbatch = [] }: PipeRunOptions): void {
  checkChoice('executor', executor, EXECUTORS);
  if (sbatch.length > 0 && executor !== 'slurm') throw new UsageError('--sbatch needs --executor slurm');
  checkSbatchWords(sbatch);
}
