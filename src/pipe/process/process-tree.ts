import { readdirSync, readFileSync, readlinkSync } from 'node:fs';

/** A process that has ended already is no fault. A negative number stands for a group. */
export function sendSignal(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {}
}

/**
 * What a tool started, where a signal to its group would miss it: all in its session, their descendants,
 * and those that still hold one of its pipes. It needs Linux's /proc, and finds none elsewhere.
 */
export function findDescendants(leader: number, pipes: readonly string[]): number[] {
  const ownStart = readStatus(process.pid)?.startedAt ?? Infinity;
  const candidates = list('/proc')
    .map(Number)
    .filter((pid) => pid > 0 && pid !== process.pid)
    .flatMap((pid) => readStatus(pid) ?? [])
    .filter(({ startedAt }) => startedAt >= ownStart);
  const found = new Set(
    candidates.filter(({ pid, session }) => session === leader || writesTo(pid, pipes)).map(({ pid }) => pid),
  );
  // A set's loop reaches what is added during it.
  for (const ancestor of found) for (const { pid, parent } of candidates) if (parent === ancestor) found.add(pid);
  return [...found];
}

function readStatus(pid: number): { pid: number; parent: number; session: number; startedAt: number } | undefined {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, 'latin1');
    // The name before these may hold spaces and brackets. See proc_pid_stat(5).
    const fields = text
      .slice(text.lastIndexOf(')') + 2)
      .split(' ')
      .map(Number);
    return { pid, parent: fields[1], session: fields[3], startedAt: fields[19] };
  } catch {
    return undefined;
  }
}

function writesTo(pid: number, pipes: readonly string[]): boolean {
  return [1, 2].some((descriptor) => {
    try {
      return pipes.includes(readlinkSync(`/proc/${pid}/fd/${descriptor}`));
    } catch {
      return false;
    }
  });
}

function list(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
