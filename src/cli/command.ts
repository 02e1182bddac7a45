import type { Command } from 'commander';
import type { Provenance } from '../model/record.js';
import type { ProgressLine } from './progress-line.js';

export interface CommandContext {
  /** Aborts on SIGINT, SIGTERM and SIGHUP. */
  readonly signal: AbortSignal;
  readonly provenance: Provenance;
  /** Both are silent under `--quiet`. */
  readonly warn: (message: string) => void;
  readonly progress: ProgressLine;
  /** What follows `--`, for a command that `takesCommand`. */
  readonly trailing: readonly string[];
  /** How many of the inputs, at their end, come from `--input-list`. */
  readonly listedCount: number;
  /** For a command that describes the others. The loader imports every command, so none may import it. */
  readonly loadCommand: (name: string) => Promise<CommandDefinition<unknown>>;
}

/** Each file in `commands/` exports one of these as `command`. */
export interface CommandDefinition<Flags> {
  /** For `--help`. It says what the command holds in memory. */
  readonly description: string;
  readonly examples: readonly string[];
  /** Whether what follows `--` is another program's command line, and not more inputs. */
  readonly takesCommand?: boolean;
  /** How long it may take to wind down after a signal. By default the process exits at once, and cleans up as it does. */
  readonly graceMilliseconds?: number;
  /** Declares arguments and options. */
  configure(command: Command): void;
  run(inputs: string[], flags: Flags, context: CommandContext): Promise<void>;
}
