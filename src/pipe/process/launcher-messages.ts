// What a `Launcher` and its process say to each other.

export type Ending =
  | { readonly type: 'exited'; readonly exitCode: number }
  | { readonly type: 'killed'; readonly signal: NodeJS.Signals }
  | { readonly type: 'not-started'; readonly code?: string; readonly message: string }
  | { readonly type: 'timed-out' };

export interface LaunchRequest {
  readonly argv: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly directory: string;
  /** Paths for stdin, stdout and stderr. Pipes must be open at their other ends. */
  readonly stdio: readonly string[];
}

/** First the pid, if the tool started, and then its ending. */
export interface Reply {
  readonly id: number;
  readonly pid?: number;
  readonly ending?: Ending;
}

/** Without a request, it says that nothing is left of the tool with that id. */
export interface Message {
  readonly id: number;
  readonly request?: LaunchRequest;
}
