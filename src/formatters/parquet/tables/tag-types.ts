import { fromPortable } from '../../rows/portable-text.js';

export const TAG_COLUMNS = ['integerTags', 'floatTags', 'textTags', 'arrayTags'] as const;
export const [INTEGER, FLOAT, TEXT, ARRAY] = TAG_COLUMNS.keys();

/** One tag of a `tagTypes` value. */
export interface TagType {
  /** In its column's map. A name that a read has twice is `XX#2` the second time, since keys must differ. */
  readonly key: string;
  /** Its place in `TAG_COLUMNS`. The double that some programs write, against the specification, is text. */
  readonly column: number;
  /** As in a BAM record: the two bytes of the name, little-endian, and the types' letters. */
  readonly name: number;
  readonly type: number;
  readonly elementType: number;
}

export function parseTagTypes(text: string): TagType[] {
  const uses = new Map<string, number>();
  return Array.from(text.matchAll(/(..):(?:B:(.)|(.)) ?/gs), ([, name, elementType, type = 'B']) => {
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    const letters = fromPortable(name);
    return {
      key: use === 1 ? name : `${name}#${use}`,
      column: 'cCsSiI'.includes(type) ? INTEGER : type === 'f' ? FLOAT : type === 'B' ? ARRAY : TEXT,
      name: (letters.charCodeAt(0) & 255) | ((letters.charCodeAt(1) & 255) << 8),
      type: type.charCodeAt(0),
      elementType: elementType?.charCodeAt(0) ?? 0,
    };
  });
}
