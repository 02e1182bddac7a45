import { AdjustedRegions, asksForRegions } from '../../model/adjusted-regions.js';
import { checkChoice, checkWholeNumbers } from '../../model/check-options.js';
import { UsageError } from '../../model/errors.js';
import type { Header } from '../../model/record.js';
import type { RegionContext } from '../../model/resolve-regions.js';
import { REGION_MATCHES, type ReadOptions } from '../reading/options.js';
import type { RegionFilter } from './region-step.js';
import { SeenContigs } from './seen-contigs.js';

type Options = Pick<ReadOptions, 'regions' | 'padding' | 'exclude' | 'regionMatch' | 'regionFlank' | 'aliases'>;

/** What to filter one input's records by, and the check of the regions' contigs against those that it has. */
export class RegionFiltering {
  readonly query: AdjustedRegions;
  private readonly settled: RegionFilter;
  /** Present while only the records can tell whether a contig exists. */
  private seen: SeenContigs | undefined;

  constructor(header: Header, context: Pick<RegionContext, 'file' | 'warn'>, options: Options) {
    const { aliases, regionMatch: match = 'overlap', regionFlank: flank = 0 } = options;
    if (!asksForRegions(options)) throw new UsageError("regions must be a list, such as ['chr1:1,000-2,000']");
    if (match === 'starts-at' && options.regions === undefined) throw new UsageError('--starts-at needs -r or -R');
    checkChoice('regionMatch', match, REGION_MATCHES);
    checkWholeNumbers({ regionFlank: flank });
    if (header.kind === 'line' || header.kind === 'sequence') {
      const advice = header.textFormat === 'fasta' ? '. `lociflow extract` gives the bases of regions' : '';
      throw new UsageError(`${context.file}: ${header.textFormat} records have no position to select by${advice}`);
    }
    this.query = new AdjustedRegions(options, { ...context, dictionary: header.dictionary, aliases });
    // Only reads can't lie on a contig that their header lacks.
    if (header.kind === 'alignment') this.query.checkNames([], true);
    else if (!this.query.isSettled) this.seen = new SeenContigs();
    const regions = this.query.regions.map(({ contig, start, end }) => ({
      contig,
      start: Math.max(0, start - flank),
      end: end + flank,
    }));
    const { limitedContigs, withUnplaced } = this.query;
    this.settled = { regions, limitedContigs, aliases, match, withUnplaced };
  }

  get filter(): RegionFilter {
    return { ...this.settled, seen: this.seen?.memory };
  }

  /** For a contig whose records never reach the filter. */
  noteContig(name: string): void {
    this.seen?.add(name);
  }

  /** Call when all records have passed the filter, or sooner with the names from an index. */
  finish(names: readonly string[] | undefined = this.seen?.names()): void {
    if (this.seen !== undefined && names !== undefined) this.query.checkNames(names.toSorted());
    this.seen = undefined;
  }
}
