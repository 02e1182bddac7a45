import type { Header } from '../../../model/record.js';
import type { DecodeContext } from '../../format.js';
import { createRowReader } from '../../rows/codecs.js';
import type { Row } from '../../rows/row.js';
import { assemble } from '../columns/nested.js';
import type { Schema } from '../columns/shape.js';
import { columnsBehind, rowsPerBatch, type TableReader } from './table.js';
import { StoredVariants } from './variant-columns.js';

const own = (...names: string[]): Record<string, string[]> => Object.fromEntries(names.map((name) => [name, [name]]));
const INFO = ['info', 'infoKeys', 'otherInfo'];
const SAMPLES = ['format', 'genotypes'];

/** By kind: the columns without which there is no record, and those behind the fields that need few. */
const NEEDS: Readonly<Record<string, { always: string[]; behind: Record<string, string[]> }>> = {
  variant: {
    always: ['contig', 'start', 'reference', 'alternates'],
    behind: {
      ...own('contig', 'start', 'ids', 'reference', 'alternates', 'quality', 'filters'),
      ...{ position: [], info: [...INFO, 'spelling'], end: INFO, samples: SAMPLES, genotypes: SAMPLES },
    },
  },
  feature: {
    always: ['contig', 'start', 'end'],
    behind: {
      ...own('contig', 'start', 'end', 'source', 'type', 'strand', 'phase'),
      score: ['name', 'score', 'scoreText'],
    },
  },
  sequence: {
    always: ['name', 'partStart', 'isContinued'],
    behind: { ...own('name', 'description', 'sequence', 'mate', 'isContinued'), sequenceLength: ['sequence'] },
  },
};

export async function createRowTableReader(
  schema: Schema,
  header: Header,
  fields: readonly string[] | undefined,
  context: DecodeContext,
): Promise<TableReader> {
  const wanted = findWanted(schema, header, fields);
  const nodes = schema.nodes.filter(({ name }) => wanted?.has(name) ?? true);
  // A record with fields left out is not one to judge by the specification.
  const rows = await createRowReader(header, wanted ? { ...context, checking: 'default' } : context);
  const variants = header.kind === 'variant' ? new StoredVariants(schema.columns) : undefined;
  return {
    leaves: nodes.flatMap((node) => node.leaves),
    *read(columns, rowCount) {
      const size = rowsPerBatch(columns, rowCount);
      for (let first = 0; first < rowCount; first += size) {
        yield Array.from({ length: Math.min(size, rowCount - first) }, () => {
          const row: Row = { sequence: '' };
          for (const node of nodes) row[node.name] = assemble(node, columns);
          return rows.fromRow(variants?.restore(row) ?? row);
        });
      }
    },
    finish: () => rows.finish?.(),
  };
}

function findWanted(schema: Schema, header: Header, fields: readonly string[] | undefined): Set<string> | undefined {
  const needs = NEEDS[header.kind];
  const behind = needs && columnsBehind(fields, needs.behind);
  if (behind === undefined) return undefined;
  // The end of a reference block may come from its samples' LEN.
  const mayHaveLength = schema.leaves.some(({ path }) => path[0] === 'genotypes' && path[3] === 'LEN');
  return new Set([...needs.always, ...behind, ...(mayHaveLength && fields?.includes('end') ? SAMPLES : [])]);
}
