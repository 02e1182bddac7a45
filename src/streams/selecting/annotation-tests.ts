import type { Feature } from '../../model/feature/feature.js';
import type { Test } from './criteria.js';

export type Level = 'gene' | 'transcript' | 'exon' | 'protein';

/** The attributes that name each level's feature, and the types of the features that are one. */
const LEVELS: Readonly<Record<Level, { keys: readonly string[]; types: RegExp }>> = {
  gene: { keys: ['gene_id', 'gene_name', 'gene'], types: /gene$/ },
  transcript: { keys: ['transcript_id', 'transcript_name'], types: /(?:transcript|RNA|gene_segment)$/ },
  exon: { keys: ['exon_id'], types: /exon$/ },
  protein: { keys: ['protein_id'], types: /^(?:CDS|polypeptide|protein)$/ },
};
// Ensembl writes gene:ENSG… and RefSeq gene-TP53.
const ID_PREFIX = /^(?:gene|transcript|rna|exon|cds)[:-]/i;
const VERSIONED = /^((?:ENS[A-Z]+|[NX][MRP]_)\d+)\.\d+$/;
const ATTRIBUTE_COLUMN = 8;
const MOST_SEARCHED = 8;

/** An id matches without its prefix, and an Ensembl or RefSeq accession without its version. */
function createIdTest(ids: readonly string[]): Test<readonly string[] | undefined> {
  const wanted = new Set(ids);
  const isWanted = (id: string): boolean => wanted.has(id) || wanted.has(VERSIONED.exec(id)?.[1] ?? id);
  return (values) => values?.some((id) => isWanted(id) || isWanted(id.replace(ID_PREFIX, ''))) ?? false;
}

/** Spares the parsing of attributes that can't hold any of the values. */
function ifMentioned(values: readonly string[], test: Test<Feature>): Test<Feature> {
  if (values.length === 0 || values.length > MOST_SEARCHED) return test;
  return (feature) => {
    const text = feature.column(ATTRIBUTE_COLUMN) ?? '';
    return (text.includes('%') || values.some((value) => text.includes(value))) && test(feature);
  };
}

/** Whether a line itself names one of these genes, transcripts, exons or proteins. */
export function createLevelTest(level: Level, ids: readonly string[]): Test<Feature> {
  const { keys, types } = LEVELS[level];
  const isWanted = createIdTest(ids);
  return ifMentioned(ids, ({ attributes, type = '' }) => {
    const own = types.test(type) ? ['ID', 'Name'] : [];
    return [...keys, ...own].some((key) => isWanted(attributes[key]));
  });
}

/** GTF has no `Parent`: there a transcript's parent is its gene, and any other part's is its transcript. */
export function createParentTest(ids: readonly string[]): Test<Feature> {
  const isWanted = createIdTest(ids);
  return ifMentioned(ids, ({ attributes, type = '', header }) => {
    if (attributes.Parent !== undefined || header.textFormat !== 'gtf') return isWanted(attributes.Parent);
    if (LEVELS.gene.types.test(type)) return false;
    return isWanted(LEVELS.transcript.types.test(type) ? attributes.gene_id : attributes.transcript_id);
  });
}

export function createAttributeTest(key: string, values: readonly string[]): Test<Feature> {
  const wanted = new Set(values);
  return ifMentioned(values, ({ attributes }) => {
    const found = attributes[key];
    if (found === undefined) return false;
    return wanted.size === 0 || found.some((value) => wanted.has(value)) || wanted.has(found.join(','));
  });
}
