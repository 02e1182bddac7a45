// Measures the tools of the launcher, from Linux's /proc. Elsewhere it finds nothing.
import fs = require('node:fs');

import type { Usage } from './launcher-messages.js';

/** /proc counts in hundredths of a second on every machine that Node runs on. */
const TICK_MILLISECONDS = 10;
const LEAST_PAUSE = 20;
const MOST_PAUSE = 1000;
/** From this age on a tool is looked at whenever its age has doubled, however little allowance is left. */
const FIRST_DUE_AGE = 200;
/** Of the tools' time, the most that goes to looking at them. Waking up for it takes some more. */
const SHARE = 0.004;

const memory = Buffer.allocUnsafeSlow(16 * 1024);
/** Milliseconds left for looks. All tools share it, so that of many short ones some are measured. */
let allowance = 1;
let reapedTime = 0;
let ended: { meter: UsageMeter; report(usage: Usage): void }[] = [];

class UsageMeter {
  private readonly startedAt = performance.now();
  private countedTo = this.startedAt;
  private dueAge = FIRST_DUE_AGE;
  private peakMemory: number | undefined;
  /** As of the last look. */
  private cpuTime = 0;
  private timer = setTimeout(() => this.wake(), allowance > 0 ? LEAST_PAUSE : FIRST_DUE_AGE + 1);

  constructor(private readonly pid: number) {}

  /** Call when the tool has exited. */
  end(report: (usage: Usage) => void): void {
    clearTimeout(this.timer);
    this.addAllowance();
    if (ended.push({ meter: this, report }) === 1) setImmediate(UsageMeter.settle);
  }

  /**
   * The kernel adds the time of a child that has ended to its parent's account. Tools that end at the same moment
   * share one addition, and each gets an equal part of what the last looks don't explain.
   */
  private static settle(): void {
    const [tools, total] = [ended, readTimes('self')?.children];
    const added = (total ?? 0) - reapedTime;
    ended = [];
    reapedTime += added;
    const part = tools.reduce((left, { meter }) => left - meter.cpuTime, added) / tools.length;
    for (const { meter, report } of tools) {
      // Children that the tool did not wait for are in no account, and were only seen.
      const cpuTime = total === undefined ? undefined : meter.cpuTime + Math.max(0, Math.round(part));
      report({ peakMemory: meter.peakMemory, cpuTime });
    }
  }

  private addAllowance(): void {
    const now = performance.now();
    allowance += SHARE * (now - this.countedTo);
    this.countedTo = now;
  }

  private wake(): void {
    this.addAllowance();
    const age = this.countedTo - this.startedAt;
    if (allowance > 0 || age >= this.dueAge) {
      this.dueAge = Math.max(FIRST_DUE_AGE, 2 * age);
      const before = process.cpuUsage();
      this.look();
      const { user, system } = process.cpuUsage(before);
      allowance -= (user + system) / 1000;
    }
    const pause = Math.max(LEAST_PAUSE, age / 2, -allowance / SHARE);
    this.timer = setTimeout(() => this.wake(), Math.min(MOST_PAUSE, pause, this.dueAge - age + 1));
  }

  /** Each process keeps its own peak, so a short one between two looks is not missed. */
  private look(): void {
    const pids = new Set([String(this.pid)]);
    let [bytes, time] = [0, 0];
    for (const pid of pids) {
      const status = read(`/proc/${pid}/status`) ?? '';
      const times = readTimes(pid);
      bytes += 1024 * Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? 0);
      time += times === undefined ? 0 : times.own + times.children;
      for (const thread of /^Threads:\s*1$/m.test(status) ? [pid] : listThreads(pid)) {
        const children = read(`/proc/${pid}/task/${thread}/children`);
        // The kernel doesn't list children, and the memory of a shell alone would mislead.
        if (children === undefined && thread === String(this.pid)) return;
        for (const child of children?.match(/\d+/g) ?? []) pids.add(child);
      }
    }
    if (bytes === 0) return;
    this.peakMemory = Math.max(this.peakMemory ?? 0, bytes);
    this.cpuTime = Math.max(this.cpuTime, time);
  }
}

/** In milliseconds. The children are those that have ended. */
function readTimes(pid: string): { own: number; children: number } | undefined {
  const text = read(`/proc/${pid}/stat`);
  if (text === undefined) return undefined;
  const [user, system, childUser, childSystem] = text
    .slice(text.lastIndexOf(')') + 2)
    .split(' ', 15)
    .slice(11)
    .map((ticks) => Number(ticks) * TICK_MILLISECONDS);
  return { own: user + system, children: childUser + childSystem };
}

function listThreads(pid: string): string[] {
  try {
    return fs.readdirSync(`/proc/${pid}/task`);
  } catch {
    return [];
  }
}

/** One read, where `readFileSync` would make several calls and a new buffer. */
function read(path: string): string | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, 'r');
    return memory.toString('latin1', 0, fs.readSync(descriptor, memory));
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

export = UsageMeter;
