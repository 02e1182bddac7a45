/** Every error that lociflow raises on purpose. `code` is stable; the message is for people. */
export abstract class LociflowError extends Error {
  abstract readonly code: string;
  /** What the command line exits with. */
  abstract readonly exitStatus: number;
  /** @internal Advice that the command line prints under the message. */
  declare readonly footnote?: string;

  override get name(): string {
    return this.constructor.name;
  }
}

export interface ErrorLocation {
  readonly file?: string;
  /** Where in the file, such as `line 12`, `record 7` or `byte 4096`. */
  readonly place?: string;
}

/** The input is not what its format or the job requires. */
export class DataError extends LociflowError {
  readonly code: string = 'BAD_DATA';
  readonly exitStatus: number = 1;
  readonly reason: string;
  file: string | undefined;
  place: string | undefined;

  constructor(reason: string, location: ErrorLocation = {}) {
    super(reason);
    this.reason = reason;
    this.at(location);
  }

  /** @internal Fills in what the code that found the fault could not know. What it did know stands. */
  at({ file, place }: ErrorLocation): this {
    this.file ??= file;
    this.place ??= place;
    this.message = [this.file, this.place, this.reason].filter((part) => part !== undefined).join(': ');
    return this;
  }
}

/** A length or count is past a stated limit. Lenient reading does not skip these. */
export class LimitError extends DataError {
  override readonly code: string = 'OVER_LIMIT';
}

/** Records are out of order where the job needs them sorted. */
export class UnsortedError extends DataError {
  override readonly code: string = 'UNSORTED';
}

/** Contig names or lengths don't agree, between two inputs or between a region and an input. */
export class ContigError extends DataError {
  override readonly code: string = 'CONTIG_MISMATCH';
}

/** A file, pipe or URL could not be read or written. */
export class IoError extends LociflowError {
  readonly code: string = 'IO';
  readonly exitStatus: number = 1;
  readonly file: string;

  constructor(file: string, reason: string, options?: ErrorOptions) {
    super(`${file}: ${reason}`, options);
    this.file = file;
  }
}

/** The request makes no sense, whatever the data. */
export class UsageError extends LociflowError {
  readonly code: string = 'USAGE';
  readonly exitStatus: number = 2;
}

/** Adds a location to a `DataError`, and leaves any other error as it is. For `throw locate(error, …)`. */
export function locate(error: unknown, location: ErrorLocation): unknown {
  return error instanceof DataError ? error.at(location) : error;
}

const LONGEST_QUOTE = 60;

/** Shows some of the user's data in a message: short, and with control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}
