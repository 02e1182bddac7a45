/** A tool's run, as an engine has to bring it about. */
export interface ContainerRun {
  /** The path of the engine's program. */
  readonly program: string;
  readonly image: Image;
  readonly argv: readonly string[];
  /** The names of those that the tool needs. The command is started with their values. */
  readonly variables: readonly string[];
  readonly directory: string;
  /** Each appears at the path that it has outside. None lies within another. */
  readonly mounts: readonly string[];
  /** The folder of this attempt. */
  readonly folder: string;
}

export interface Image {
  readonly kind: 'folder' | 'file' | 'name';
  /** A name, or an absolute path. */
  readonly location: string;
}

export interface EngineCommand {
  readonly argv: readonly string[];
  /** For a container that is no child of the command: what ends it. */
  readonly stop?: readonly string[];
}

export interface Engine {
  readonly program: string;
  readonly takes: readonly Image['kind'][];
  /** What its option for mounts can't hold in a path. */
  readonly separators: string;
  command(run: ContainerRun): EngineCommand;
}
