import type { ReadOptions } from '../reading/options.js';

export interface IndexOptions
  extends Pick<ReadOptions, 'format' | 'checking' | 'threads' | 'signal' | 'onWarning' | 'onProgress'> {
  /** CSI in place of BAI or TBI. Past 512 Mb, and for BCF, it is chosen anyway. */
  readonly csi?: boolean;
  /** An SBI in place of the usual index. It splits a BAM in any order. */
  readonly sbi?: boolean;
  /** The records from one offset of an SBI to the next. By default 4096. */
  readonly granularity?: number;
  /** Adds a `.bai.json`, with the byte range of each contig inside the BAI. */
  readonly baiJson?: boolean;
  /** The index's path. By default it goes beside the input. */
  readonly output?: string;
}
