import type { Input } from '../../../io/open-source.js';
import { Reference, type ReferenceOptions } from '../../../io/reference/reference.js';
import { AdjustedRegions, asksForRegions, type RegionAdjustments } from '../../../model/adjusted-regions.js';
import { checkWholeNumbers } from '../../../model/check-options.js';
import { createContigLookup } from '../../../model/contig-names.js';
import { UsageError } from '../../../model/errors.js';
import { splitRegions } from '../../../model/parse-region.js';
import { formatRegion, type Region } from '../../../model/region.js';
import { type RegionRequest, UNPLACED } from '../../../model/resolve-regions.js';
import { reverseComplement } from '../../../model/sequence/letters.js';
import { PartBuilder } from '../../../model/sequence/parts.js';
import { type Sequence, SequenceHeader } from '../../../model/sequence/sequence.js';
import { encodeText } from '../../../model/text.js';
import { emitWarning } from '../../../model/warnings.js';
import type { Source } from '../../../streams/types.js';
import { cutSlices, type Extent, widen } from './slices.js';

export interface ExtractOptions extends ReferenceOptions, RegionAdjustments {
  /** One sequence for each, in this order. Text is 1-based and inclusive. By default, every contig. */
  readonly regions?: readonly (string | Region)[];
  /** Cuts each region into slices of this many bases, which `joinSlices` puts together again. */
  readonly slice?: number;
  /** Bases to add to each side of each region or slice, as far as its contig goes. */
  readonly flank?: number;
  readonly reverseComplement?: boolean;
  /** The bases on each line of FASTA: 60 by default, and 0 for all on one. */
  readonly lineWidth?: number;
}

export const DEFAULT_LINE_WIDTH = 60;
const BATCH_BASES = 512 * 1024;
const RECORD_WEIGHT = 100;

/** The bases of regions of a reference, as `samtools faidx` gives them. */
export async function* extract(fasta: Input, options: ExtractOptions = {}): Source<Sequence> {
  const { slice, flank, lineWidth = DEFAULT_LINE_WIDTH, reverseComplement: isReversed } = options;
  checkWholeNumbers({ flank, lineWidth });
  checkWholeNumbers({ slice }, 1);
  asksForRegions(options);
  if (slice !== undefined && isReversed) throw new UsageError("slices can't be reverse-complemented");
  const reference = await Reference.open(fasta, options);
  try {
    const header = new SequenceHeader('fasta');
    const parts = new PartBuilder(header);
    let weight = 0;
    for (const { contig, start, end, title: text } of listExtents(reference, options)) {
      const title = encodeText(isReversed ? `${text}/rc` : text);
      for (let done = 0; done === 0 || done < end - start; done += BATCH_BASES) {
        const size = Math.min(BATCH_BASES, end - start - done);
        const from = isReversed ? end - done - size : start + done;
        const bases = await reference.fetch(contig, from, from + size);
        parts.add(isReversed ? reverseComplement(bases) : bases, title, lineWidth);
        weight += size + RECORD_WEIGHT;
        if (weight < BATCH_BASES) continue;
        options.signal?.throwIfAborted();
        yield { header, records: parts.take() };
        weight = 0;
      }
      parts.end(title, lineWidth);
    }
    yield { header, records: parts.take() };
  } finally {
    reference.close();
  }
}

function* listExtents(reference: Reference, options: ExtractOptions): Generator<Extent> {
  const { dictionary, name: file } = reference;
  const { slice, flank = 0, aliases, onWarning: warn = emitWarning } = options;
  const numberOf = createContigLookup(dictionary, aliases);
  // Each region's title is the text that asked for it, so lists are taken apart first.
  const requests = (options.regions ?? dictionary.contigs.map(({ name }) => name)).flatMap<RegionRequest>((request) =>
    typeof request === 'string' ? splitRegions(request, (name) => numberOf(name) !== undefined) : request,
  );
  if (requests.includes(UNPLACED)) {
    throw new UsageError(`a reference has no region "${UNPLACED}"`);
  }
  const query = new AdjustedRegions({ ...options, regions: requests }, { dictionary, file, aliases, warn });
  query.checkNames([], true);
  for (const [place, asked] of query.given.entries()) {
    const length = dictionary.get(asked.contig)?.length;
    if (length === undefined) continue;
    const request = requests[place];
    for (const part of query.adjust(asked)) {
      const inside = { ...part, start: Math.min(part.start, length), end: Math.min(part.end, length) };
      const isAsAsked = part.start === asked.start && part.end === asked.end;
      const title =
        isAsAsked && typeof request === 'string' ? request : formatRegion(isAsAsked ? (request as Region) : inside);
      const extent = { ...inside, title };
      const wide = widen(extent, flank, length);
      if (slice !== undefined) yield* cutSlices(extent, slice, flank, length);
      else yield flank === 0 || part.start >= length ? extent : { ...wide, title: formatRegion(wide) };
    }
  }
}
