export type Warn = (message: string) => void;

/** Where warnings go when the caller gives no `onWarning`. */
export function emitWarning(message: string): void {
  process.emitWarning(message, 'LociflowWarning');
}

const MOST_WARNINGS = 20;

/** Says each thing once, and falls silent before a bad file can flood the terminal. */
export function withoutRepeats(warn: Warn): Warn {
  const said = new Set<string>();
  return (message) => {
    if (said.size > MOST_WARNINGS || said.has(message)) return;
    said.add(message);
    warn(said.size > MOST_WARNINGS ? 'further warnings are not shown' : message);
  };
}
