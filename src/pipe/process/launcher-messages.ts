// What a `Launcher` and its process say to each other.

export type Ending =
  | { readonly type: 'exited'; readonly exitCode: number }
  | { readonly type: 'killed'; readonly signal: NodeJS.Signals }
  | { readonly type: 'not-started'; readonly code?: string; readonly message: string }
  | { readonly type: 'timed-out' };

/** Of a tool with its children, where it could be measured. */
export interface Usage {
  /** Bytes. */
  readonly peakMemory?: number;
  /** Milliseconds, user and system. */
  readonly cpuTime?: number;
}

export interface LaunchRequest {
  readonly argv: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly directory: string;
  /** Paths for stdin, stdout and stderr. Pipes must be open at their other ends. */
  readonly stdio: readonly string[];
  /** A command that ends a tool which runs elsewhere, out of the reach of signals. */
  readonly stop?: readonly string[];
}

/** First the pid, if the tool started, and then its ending. */
export interface Reply {
  readonly id: number;
  readonly pid?: number;
  readonly ending?: Ending;
  readonly usage?: Usage;
}

/** Without a request, it says that nothing is left of the tool with that id. */
export interface Message {
  readonly id: number;
  readonly request?: LaunchRequest;
}
