import type { Alignment, AlignmentHeader } from '../../../model/alignment/alignment.js';
import { findTag, skipTag } from '../../../model/alignment/tags.js';
import { RepeatedText } from '../../../model/text.js';

const UNKNOWN_LIBRARY = 'Unknown Library';

/** Read groups and libraries by number. The last read group stands for all reads that have none in the header. */
export class Libraries {
  /** In alphabetical order, with the unknown library among them. */
  readonly names: readonly string[];
  /** The library's number for each read group. */
  readonly ofReadGroup: readonly number[];
  private readonly readGroups: ReadonlyMap<string | undefined, number>;
  private readonly ids = new RepeatedText();

  constructor(header: AlignmentHeader) {
    const entries = header.entries('RG');
    const named = [...entries.map(({ LB }) => LB ?? UNKNOWN_LIBRARY), UNKNOWN_LIBRARY];
    this.names = [...new Set(named)].sort();
    const numbers = new Map(this.names.map((name, number) => [name, number]));
    this.ofReadGroup = named.map((name) => numbers.get(name) ?? 0);
    this.readGroups = new Map(entries.map(({ ID }, number) => [ID, number]));
  }

  /** @internal */
  readGroupOf({ bytes, tagsOffset, limit }: Alignment): number {
    const at = findTag(bytes, tagsOffset, limit, 'RG');
    const number =
      at < 0 ? undefined : this.readGroups.get(this.ids.decode(bytes, at + 3, skipTag(bytes, at, limit) - 1));
    return number ?? this.ofReadGroup.length - 1;
  }

  isDeclared(library: number): boolean {
    return this.ofReadGroup.indexOf(library) < this.ofReadGroup.length - 1;
  }
}
