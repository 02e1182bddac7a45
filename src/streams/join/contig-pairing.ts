import { type Aliases, type ContigKey, createContigKey } from '../../model/aliases.js';
import { type ContigNames, checkSameAssembly, checkSharedContigs } from '../../model/contig-names.js';
import type { Warn } from '../../model/warnings.js';
import type { Side } from './side.js';

export type KnownSide = Pick<Side, 'name' | 'header' | 'maxEnds' | 'hasStrands'>;

/** Which contigs of two inputs are the same. It refuses inputs from two assemblies. */
export class ContigPairing {
  readonly keyOf: ContigKey;
  /** By the `AN` tags of both headers. */
  private readonly mainNameOf: ContigKey;

  constructor(
    private readonly left: KnownSide,
    private readonly right: KnownSide,
    private readonly aliases: Aliases | undefined,
  ) {
    const describe = ({ name, header }: KnownSide) => ({ name, dictionary: header.dictionary });
    checkSameAssembly(describe(left), describe(right), aliases);
    checkSameAssembly(describe(right), describe(left), aliases);
    const tagged = [left, right].flatMap(({ header: { dictionary } }) =>
      dictionary.contigs.flatMap((contig) =>
        (contig.aliases ?? [])
          .filter((alias) => dictionary.get(alias) === contig)
          .map((alias) => [contig.name, alias] as const),
      ),
    );
    const byOption = createContigKey(aliases);
    const byTags = createContigKey(tagged.map(([name, alias]) => [byOption(name), byOption(alias)]));
    this.keyOf = (name) => byTags(byOption(name));
    this.mainNameOf = createContigKey(tagged);
  }

  /** Refuses two sides without a name in common, as far as they have been read. */
  checkNames(warn: Warn): void {
    checkSharedContigs(this.namesOf(this.left), this.namesOf(this.right), this.aliases, warn);
  }

  /** Only reads are bound to their header's contigs. */
  private namesOf({ name, header, maxEnds }: KnownSide): ContigNames {
    const isComplete = header.kind === 'alignment';
    const names = isComplete ? header.dictionary.contigs.map((contig) => contig.name) : [...maxEnds.keys()];
    return { name, contigs: names.map(this.mainNameOf), isComplete };
  }
}
