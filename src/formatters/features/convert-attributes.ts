import type { Attributes } from '../../model/feature/attributes.js';
import type { FeatureFields } from '../../model/feature/build.js';

// GTF ties a line to its gene and transcript by `gene_id` and `transcript_id`, and GFF3 by `ID` and `Parent`.
// Each line is converted by itself, so it gets only what it knows.

const GENE = /gene$/;
const TRANSCRIPT = /(?:transcript|RNA)$/;

/** Ensembl's prefixes keep a gene and a transcript of one name apart. */
function deriveLinks(type: string, attributes: Attributes): Attributes {
  const link = (level: string): string[] | undefined => {
    const id = attributes[`${level}_id`]?.[0];
    return id ? [`${level}:${id}`] : undefined;
  };
  if (GENE.test(type)) return { ID: link('gene') };
  if (TRANSCRIPT.test(type)) return { ID: link('transcript'), Parent: link('gene') };
  return { Parent: link('transcript') };
}

export function toGff3Attributes({ type = '', name, attributes }: FeatureFields): Attributes {
  if (attributes === undefined) return { Name: name === undefined ? undefined : [name] };
  const given = Object.entries(attributes).map(([key, values]) => [key, values?.filter((value) => value !== '')]);
  const links = attributes.ID || attributes.Parent ? {} : deriveLinks(type, attributes);
  return { ...links, ...Object.fromEntries(given) };
}

export function toGtfAttributes({ type = '', name = '', attributes }: FeatureFields): Attributes {
  if (attributes === undefined) return { gene_id: [name], transcript_id: [name] };
  const { ID, Parent, ...others } = attributes;
  const derived = deriveLinks(type, attributes);
  const isDerived = String(ID) === String(derived.ID) && String(Parent) === String(derived.Parent);
  const bare = (ids: readonly string[] = ['']): string[] => ids.map((id) => id.replace(/^(?:gene|transcript):/, ''));
  const links = GENE.test(type)
    ? { gene_id: bare(ID) }
    : TRANSCRIPT.test(type)
      ? { gene_id: bare(Parent), transcript_id: bare(ID) }
      : { gene_id: bare(), transcript_id: bare(Parent) };
  return { ...links, ...(isDerived ? others : attributes) };
}
