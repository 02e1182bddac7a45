import type { Aliases } from '../../model/aliases.js';
import type { Alignment } from '../../model/alignment/alignment.js';
import { CONSUMES_REFERENCE, sumOperations } from '../../model/alignment/cigar.js';
import { Flag } from '../../model/alignment/flags.js';
import { checkWholeNumbers } from '../../model/check-options.js';
import type { Region } from '../../model/region.js';

export interface LociOptions {
  /** Only these loci are reported. By default, the regions of the reader that the stage follows, if it has any. */
  readonly regions?: readonly (string | Region)[];
  /** By default, those of the reader that the stage follows. */
  readonly aliases?: Aliases;
}

export const EMPTY_LOCI = ['none', 'used-contigs', 'all-contigs'] as const;

/** Which loci without records get a line: none, those on the contigs that have records, or all. */
export type EmptyLoci = (typeof EMPTY_LOCI)[number];

export interface TextOptions {
  readonly empty?: EmptyLoci;
  /** @internal For a consumer that is done with each batch when it asks for the next, so that its memory serves again. */
  readonly lendsMemory?: boolean;
}

/** Which reads count. Unmapped ones never do. */
export interface ReadFilter {
  readonly minMappingQuality?: number;
  /** Reads with any of these flags are left out. By default: secondary, failed and duplicate reads. */
  readonly excludeFlags?: number;
  /** Reads must have all of these flags. */
  readonly requireFlags?: number;
}

const USUALLY_EXCLUDED = Flag.secondary | Flag.qualityFail | Flag.duplicate;

export function createReadFilter(filter: ReadFilter): (read: Alignment) => boolean {
  const { minMappingQuality = 0, excludeFlags = USUALLY_EXCLUDED, requireFlags = 0 } = filter;
  const excluded = excludeFlags | Flag.unmapped;
  return (read) => {
    const { flags } = read;
    return (
      (flags & excluded) === 0 && (flags & requireFlags) === requireFlags && read.mappingQuality >= minMappingQuality
    );
  };
}

export interface PileupFilter extends ReadFilter {
  /** Whether to keep paired reads that are not in a proper pair. */
  readonly countOrphans?: boolean;
  /** Bases of lower quality are left out. The default is 13, as in samtools. */
  readonly minBaseQuality?: number;
}

export const DEFAULT_MIN_BASE_QUALITY = 13;

export function createPileupFilter(filter: PileupFilter): (read: Alignment) => boolean {
  const { minMappingQuality, minBaseQuality, excludeFlags, requireFlags, countOrphans } = filter;
  checkWholeNumbers({ minMappingQuality, minBaseQuality, excludeFlags, requireFlags });
  const counts = createReadFilter(filter);
  return (read) =>
    counts(read) &&
    (countOrphans || (read.flags & (Flag.paired | Flag.properPair)) !== Flag.paired) &&
    read.rawStart >= 0 &&
    sumOperations(read.bytes, read.cigarOffset, read.cigarCount, CONSUMES_REFERENCE) > 0;
}
