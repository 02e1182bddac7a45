/** Which contig names mean the same contig: `auto` for UCSC against Ensembl style, or pairs of names. */
export type Aliases = 'auto' | readonly (readonly [string, string])[];

/** Gives the same key for all names of one contig. Keys are for comparing, never for output. */
export type ContigKey = (name: string) => string;

export function createContigKey(aliases: Aliases | undefined): ContigKey {
  if (aliases === undefined) return (name) => name;
  if (aliases === 'auto') return automaticKey;
  const parents = new Map<string, string>();
  const root = (name: string): string => {
    let key = name;
    for (let parent = parents.get(key); parent !== undefined; parent = parents.get(key)) key = parent;
    return key;
  };
  for (const [first, second] of aliases) if (root(first) !== root(second)) parents.set(root(second), root(first));
  return root;
}

function automaticKey(name: string): string {
  const bare = name.replace(/^chr/i, '');
  return bare === 'M' ? 'MT' : bare;
}
