import type { FieldDefinition, FieldType } from '../../../model/variant/declarations.js';

type Row = readonly [number: number | string, type: FieldType, ids: string];

function toDefinitions(rows: readonly Row[]): ReadonlyMap<string, FieldDefinition> {
  return new Map(
    rows.flatMap(([number, type, ids]) =>
      ids.split(' ').map((id) => [id, { id, number, type, description: undefined }]),
    ),
  );
}

/** The keys whose count and type the specification fixes, from version 4.3. */
export const RESERVED: Readonly<Record<'INFO' | 'FORMAT', ReadonlyMap<string, FieldDefinition>>> = {
  INFO: toDefinitions([
    [0, 'Flag', 'DB H2 H3 SOMATIC VALIDATED 1000G'],
    [1, 'Integer', 'AN DP END MQ0 NS'],
    [1, 'Float', 'BQ MQ'],
    [1, 'String', 'AA'],
    ['A', 'Integer', 'AC'],
    ['A', 'Float', 'AF'],
    ['A', 'String', 'CIGAR'],
    ['R', 'Integer', 'AD ADF ADR'],
  ]),
  FORMAT: toDefinitions([
    [1, 'Integer', 'DP GQ MQ PQ PS'],
    [1, 'String', 'FT GT'],
    [2, 'Integer', 'HQ'],
    ['A', 'Integer', 'EC'],
    ['R', 'Integer', 'AD ADF ADR'],
    ['G', 'Integer', 'PL PP'],
    ['G', 'Float', 'GL GP'],
  ]),
};

export const NEVER_NEGATIVE: ReadonlySet<string> = new Set('AC AD ADF ADR AF AN DP END MQ0 NS'.split(' '));
export const KEY = /^(?:[A-Za-z_][\w.]*|1000G)$/;
/** As in SAM. */
export const CONTIG_NAME = /^[\w!#$%&+./:;?@^|~-][\w!#$%&*+./:;=?@^|~-]*$/;
