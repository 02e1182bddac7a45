import type { Contig, SequenceDictionary } from '../../../model/dictionary.js';
import { DataError, quote, UsageError } from '../../../model/errors.js';

export interface DictionaryFormatOptions extends Pick<Contig, 'assembly' | 'species' | 'uri'> {
  /** Whether to add `AN` tags with the names in the other style: `1` for `chr1`, and `MT` for `chrM`. */
  readonly alternativeNames?: boolean;
  /** False to leave out the `@HD` line. */
  readonly header?: boolean;
}

/** The text of a `.dict` file, as `samtools dict` writes it. */
export function formatDictionary({ contigs }: SequenceDictionary, options: DictionaryFormatOptions = {}): string {
  for (const value of [options.assembly, options.species, options.uri]) {
    if (/\p{Cc}/u.test(value ?? '')) throw new UsageError(`${quote(value ?? '')} can't be put into a header line`);
  }
  const lines = contigs.map((contig) => formatContig(contig, options));
  return (options.header === false ? '' : '@HD\tVN:1.0\tSO:unsorted\n') + lines.join('');
}

function formatContig(contig: Contig, options: DictionaryFormatOptions): string {
  const { name, length, md5, aliases = [] } = contig;
  if (length === undefined) throw new DataError(`the length of contig ${quote(name)} is not declared`);
  const names = new Set([...aliases, ...(options.alternativeNames ? otherStyles(name) : [])]);
  const tags = {
    SN: name,
    LN: String(length),
    M5: md5,
    AN: [...names].join(','),
    UR: options.uri ?? contig.uri,
    AS: options.assembly ?? contig.assembly,
    SP: options.species ?? contig.species,
  };
  const fields = Object.entries(tags).flatMap(([tag, value]) => (value ? [`${tag}:${value}`] : []));
  return `@SQ\t${fields.join('\t')}\n`;
}

function otherStyles(name: string): string[] {
  const bare = name.replace(/^chr/, '');
  const mitochondrial = bare === 'M' ? ['chrMT', 'MT'] : bare === 'MT' ? ['chrM', 'M'] : [];
  return [bare === name ? `chr${name}` : bare, ...mitochondrial];
}
