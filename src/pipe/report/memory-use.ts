import { MEBIBYTE } from '../../model/memory-size.js';
import type { MemoryUse } from '../spec/report.js';
import type { Attempt } from '../spec/result.js';

/** For chunks that have not run, and for what grew after the last look. */
const MARGIN = 1.25;

/** The greatest peak of these attempts, and their CPU time in all. Each is absent if none was measured. */
export function sumUsage(attempts: readonly Attempt[]): Pick<Attempt, 'peakMemory' | 'cpuTime'> {
  const peaks = attempts.flatMap(({ peakMemory }) => peakMemory ?? []);
  const times = attempts.flatMap(({ cpuTime }) => cpuTime ?? []);
  return {
    ...(peaks.length > 0 && { peakMemory: peaks.reduce((most, peak) => Math.max(most, peak)) }),
    ...(times.length > 0 && { cpuTime: times.reduce((sum, time) => sum + time) }),
  };
}

export function describeMemoryUse(runs: readonly { readonly tries: readonly Attempt[] }[]): MemoryUse | undefined {
  const { peakMemory: peak } = sumUsage(runs.flatMap(({ tries }) => tries));
  if (peak === undefined) return undefined;
  const needed = (peak * MARGIN) / MEBIBYTE;
  const step = needed > 1000 ? 512 : 50;
  return { peak, suggested: Math.ceil(needed / step) * step * MEBIBYTE };
}
