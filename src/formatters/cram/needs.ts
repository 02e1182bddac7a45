import type { CompressionScheme } from './gmod-cram.js';
import { blocksOf } from './series.js';

/** What is decoded of each read beside its flags, its contig, its mate's contig and its mapping quality. */
export interface Needs {
  /** Positions, CIGAR and bases. */
  readonly alignment: boolean;
  /** Only with the alignment, which says how many there are. */
  readonly qualities: boolean;
  readonly name: boolean;
  readonly tags: boolean;
}

type Group = keyof Needs;

export const EVERYTHING: Needs = { alignment: true, qualities: true, name: true, tags: true };

const ALWAYS = ['BF', 'CF', 'RI', 'MF', 'NS', 'NF', 'MQ'];
/** Any other series is the alignment's. */
const GROUP_OF_SERIES: Record<string, Group | undefined> = { QS: 'qualities', RN: 'name', TL: 'tags', RG: 'tags' };
const FLAG_FIELDS = ['flags', 'contig', 'mateContig', 'mappingQuality'];
const PLACE_FIELDS = ['start', 'end', 'strand', 'cigar', 'mateStart', 'templateLength'];
const FREE_OF_REFERENCE = [...FLAG_FIELDS, ...PLACE_FIELDS, 'name', 'qualities'];

/** Whether any of these fields depends on the reference's bases. Undefined stands for all fields. */
export function needsReference(fields: readonly string[] | undefined): boolean {
  return !fields?.every((field) => FREE_OF_REFERENCE.includes(field));
}

export function needsOf(fields: readonly string[] | undefined): Needs {
  if (!fields?.every((field) => field === 'sequence' || FREE_OF_REFERENCE.includes(field))) return EVERYTHING;
  return {
    alignment: fields.some((field) => !FLAG_FIELDS.includes(field)),
    qualities: fields.includes('qualities'),
    name: fields.includes('name'),
    tags: false,
  };
}

/** Series that share a block take turns in it, so none of them can be left out alone. */
export function fitNeeds(needs: Needs, { dataSeriesEncoding, tagEncoding }: CompressionScheme): Needs {
  if (needs.tags) return EVERYTHING;
  const read = new Set<number>();
  const passed = Object.values(tagEncoding).flatMap(blocksOf);
  for (const [name, encoding] of Object.entries(dataSeriesEncoding)) {
    const isRead = ALWAYS.includes(name) || needs[GROUP_OF_SERIES[name] ?? 'alignment'];
    for (const id of blocksOf(encoding)) {
      if (isRead) read.add(id);
      else passed.push(id);
    }
  }
  return passed.some((id) => read.has(id)) ? EVERYTHING : needs;
}
