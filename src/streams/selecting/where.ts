import { Flag } from '../../model/alignment/flags.js';
import { LociflowError, quote, UsageError } from '../../model/errors.js';
import { type GenomicRecord, isPlaced } from '../../model/record.js';
import { formatRegion } from '../../model/region.js';
import type { Test } from './criteria.js';

const STRING = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g;
const FIELD_USE = /(?<![\w$.\\/])r\??\.([A-Za-z_$][\w$]*)(\s*=(?![=>]))?/g;

export function compileWhere(expression: string): Test<GenomicRecord> {
  const evaluate = compile(expression);
  const uses = [...expression.replace(STRING, '""').matchAll(FIELD_USE)];
  if (uses.some((use) => use[2] !== undefined)) throw refusal(expression, 'assigns with =. Compare with ===');
  let isChecked = false;
  return (record) => {
    // A mistyped field is undefined, which would quietly drop every record.
    const unknown = isChecked ? undefined : uses.find((use) => !(use[1] in record));
    if (unknown !== undefined) {
      throw refusal(
        expression,
        `uses r.${unknown[1]}, which ${record.kind}s don't have. They have ${listFields(record)}`,
      );
    }
    isChecked = true;
    let result: unknown;
    try {
      result = evaluate(record, Flag);
    } catch (error) {
      if (error instanceof LociflowError) throw error;
      throw refusal(expression, `failed${isPlaced(record) ? ` at ${formatRegion(record)}` : ''}: ${String(error)}`);
    }
    if (typeof result === 'function')
      throw refusal(expression, 'gives a function. Write the test itself, as in r.start > 100');
    return Boolean(result);
  };
}

function compile(expression: string): (record: GenomicRecord, flag: typeof Flag) => unknown {
  try {
    return new Function('r', 'Flag', `'use strict'; return (${expression}\n);`) as ReturnType<typeof compile>;
  } catch (error) {
    throw refusal(expression, `is not a JavaScript expression: ${(error as Error).message}`);
  }
}

function refusal(expression: string, reason: string): UsageError {
  return new UsageError(`--where ${quote(expression)} ${reason}`);
}

const FIELDS =
  `name contig start end strand flags mappingQuality cigar mateContig mateStart templateLength sequence qualities
  tag position ids reference alternates quality filters info samples genotypes score type source phase attributes columns
  description text`.split(/\s+/);

function listFields(record: GenomicRecord): string {
  return FIELDS.filter((field) => field in record).join(', ');
}
