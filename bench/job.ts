/** One way to do a job: a bash script, run in a folder where `data/` is the data set. */
export interface Contender {
  readonly name: string;
  /** Its stdout is the file `out` while it is checked, and /dev/null while it is timed. */
  readonly run: string;
  /** Prints what must be the same for all contenders. By default the job's. */
  readonly digest?: string;
  /** For one that does a slightly different job: a script that prints what its digest must be. */
  readonly expected?: string;
}

export interface Comparison {
  /** The ratio is to the fastest of these. */
  readonly peers: readonly Contender[];
  /** The most that the ratio may be. */
  readonly bound?: number;
}

export interface Job {
  readonly id: string;
  readonly title: string;
  readonly ours: Contender;
  readonly comparisons: readonly Comparison[];
  readonly digest: string;
  /** Makes what the job needs and the data set lacks. It is not timed. */
  readonly prepare?: string;
  /** Whether to also run ours at htslib's compression level, and with the zlib back end. */
  readonly variants?: readonly Variant[];
  /** It takes long and writes only files, so it runs fewer rounds, and the run that is checked is the first of them. */
  readonly isSlow?: boolean;
  /** The most that our output file's size may be, over that of the first peer. */
  readonly sizeOf?: { readonly file: string; readonly most?: number };
}

export type Variant = 'level 7' | 'zlib';

export function variantOf({ run, ...rest }: Contender, variant: Variant): Contender {
  return { ...rest, name: variant, run: variant === 'zlib' ? `LOCIFLOW_DEFLATE=zlib ${run}` : `${run} -l 7` };
}
