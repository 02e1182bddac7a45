import { type Command, Option } from 'commander';
import { splitWords } from '../../model/split-words.js';
import type { PipeRunOptions } from '../../pipe/driver/options.js';
import { EXECUTORS, findExecutorKind } from '../../pipe/executors/choose-executor.js';
import type { CommandContext } from '../command.js';
import { collect } from './values.js';

export interface ExecutorFlags {
  readonly executor?: PipeRunOptions['executor'];
  readonly sbatch?: string[];
}

export function addExecutorOptions(command: Command): Command {
  const where = 'where the chunks run (default: local); under slurm, -j caps how many run at once';
  return command
    .optionsGroup('Cluster:')
    .addOption(new Option('--executor <NAME>', where).choices(EXECUTORS))
    .option('--sbatch <ARGS>', "options for each chunk's task, such as '-p short --mem=4G'; repeatable", collect)
    .optionsGroup('Options:');
}

export function executorOptions(
  { executor, sbatch = [] }: ExecutorFlags,
  { progress }: CommandContext,
): PipeRunOptions {
  const options = { executor, sbatch: sbatch.flatMap((text) => splitWords(text, '--sbatch')) };
  if (!findExecutorKind(executor).isCluster) return options;
  return {
    ...options,
    onProgress: undefined,
    onQueue: ({ finished, running, waiting }) => {
      const note = `${running} running, ${waiting} waiting`;
      progress.update({ done: finished, total: finished + running + waiting, unit: 'chunks', note });
    },
  };
}
