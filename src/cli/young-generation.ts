// V8 doubles its young generation whenever the bytes that have ever survived in it add up to its size. So it grows with
// the length of a run, to 32 MB or more, however little is alive, and the dead buffers that wait to be swept grow with it.
// The option that limits it counts only when Node starts, and a `#!` line can't pass one on every system.
// Measured on 2 million reads: the peak memory of `call` is 25% lower, and that of `pileup` 14%, in the same time.

/** Both halves. With less, a join's records outlive it and fill the old generation. */
const ENOUGH_BYTES = 8 * 1024 * 1024;
/** A short run ends before it has paid for loading `node:v8`. */
const CHECK_MILLISECONDS = 250;
/** Later versions may have dropped the option, and V8 complains on stderr of one that it doesn't know. */
export const IS_KNOWN_V8: boolean = Number.parseInt(process.versions.v8, 10) <= 14;

let isHeld = false;

/** Stops the growth if there is enough, and allows it again if V8 has given memory back in a pause. */
export async function checkYoungGeneration(): Promise<void> {
  const { getHeapSpaceStatistics, setFlagsFromString } = await import('node:v8');
  const size = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space')?.space_size ?? 0;
  const isEnough = size >= ENOUGH_BYTES;
  if (isEnough !== isHeld) setFlagsFromString(`--semi-space-growth-factor=${isEnough ? 1 : 2}`);
  isHeld = isEnough;
}

/** For the command line alone: the setting is the whole process's, so the library leaves it to the app. */
export function limitYoungGeneration(): void {
  const isUsersChoice = /semi[-_]space/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`);
  if (isUsersChoice || !IS_KNOWN_V8) return;
  setInterval(checkYoungGeneration, CHECK_MILLISECONDS).unref();
}
