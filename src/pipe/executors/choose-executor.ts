import { hostname } from 'node:os';
import { checkChoice } from '../../model/check-options.js';
import type { ExecutorKind } from './executor.js';
import { LOCAL } from './local/local-executor.js';
import { SLURM } from './slurm/slurm-executor.js';

export const EXECUTORS = ['local', 'slurm'] as const;

const KINDS: Readonly<Record<(typeof EXECUTORS)[number], ExecutorKind>> = { local: LOCAL, slurm: SLURM };

export function findExecutorKind(name: (typeof EXECUTORS)[number] = 'local'): ExecutorKind {
  checkChoice('executor', name, EXECUTORS);
  return KINDS[name];
}

/** This host's name, as the cluster that started this process knows it. */
export function findNodeName(): string {
  return Object.values(KINDS).flatMap((kind) => kind.findNodeName?.() ?? [])[0] ?? hostname();
}
