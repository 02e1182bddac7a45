import { UsageError } from '../../../model/errors.js';
import type { SlurmClient } from './client.js';

export interface Limits {
  /** The most tasks in one array. */
  readonly arraySize: number;
  /** How long, in milliseconds, squeue goes on listing a task that has ended. */
  readonly minJobAge: number;
}

/** Each task is a line of the batch script, and clusters limit its size. */
const LARGEST_ARRAY = 10_000;

export async function readLimits(client: SlurmClient): Promise<Limits> {
  const text = await client.call('scontrol', ['show', 'config']);
  const find = (name: string, fallback: number): number =>
    Number(new RegExp(`\\b${name} *= *(\\d+)`).exec(text)?.[1] ?? fallback);
  const sizes = [find('MaxArraySize', 1001), find('max_array_tasks', Infinity), find('MaxJobCount', Infinity)];
  const arraySize = Math.min(...sizes, LARGEST_ARRAY);
  if (arraySize === 0) throw new UsageError('this cluster takes no job arrays. Use plan, run-chunk and gather');
  return { arraySize, minJobAge: 1000 * find('MinJobAge', 300) || Infinity };
}
