import { DataError, quote } from '../../model/errors.js';

// The rules of the SAM specification, section 1.3.

type Rule = readonly [accepts: Pick<RegExp, 'test'>, description: string];
type Fields = ReadonlyMap<string, string>;

const NAME_CHARACTER = '[0-9A-Za-z!#$%&*+./:;=?@^_|~-]';
const NAME = `(?![*=])${NAME_CHARACTER}+`;
const ISO_DATE = /^\d{4}-?(?:0[1-9]|1[0-2])(?:-?(?:0[1-9]|[12]\d|3[01]))?(?:[T ][\d:.,]*(?:Z|[-+][\d:]+)?)?$/;
const PLATFORMS = 'CAPILLARY DNBSEQ ELEMENT HELICOS ILLUMINA IONTORRENT LS454 ONT PACBIO SINGULAR SOLID ULTIMA';
const ASCII: Rule = [/^[ -~]+$/, 'printable ASCII'];
// A lone surrogate stands for a byte that is not UTF-8.
const UTF8: Rule = [/^[^\p{Cc}\p{Cs}]+$/u, 'printable UTF-8'];

function oneOf(words: string, flags = ''): Rule {
  return [new RegExp(`^(?:${words.replaceAll(' ', '|')})$`, flags), `one of ${words.replaceAll(' ', ', ')}`];
}

const RULES: Readonly<Record<string, Rule | undefined>> = {
  'HD VN': [/^\d+\.\d+$/, 'a version such as 1.6'],
  'HD SO': oneOf('unknown unsorted queryname coordinate'),
  'HD GO': oneOf('none query reference'),
  'HD SS': [/^(?:coordinate|queryname|unsorted)(?::[\w-]+)+$/, 'a sort order and a sub-sort, with a colon between'],
  'SQ SN': [new RegExp(`^${NAME}$`), 'a valid contig name'],
  'SQ LN': [{ test: (text) => /^\+?\d+$/.test(text) && +text >= 1 && +text < 2 ** 31 }, 'from 1 to 2147483647'],
  'SQ AH': [new RegExp(`^(?:\\*|${NAME})$`), 'a contig, a region or *'],
  'SQ AN': [new RegExp(`^${NAME}(?:,${NAME})*$`), 'a list of valid contig names'],
  'SQ DS': UTF8,
  'SQ M5': [/^[0-9a-f]{32}$/, '32 hexadecimal digits in lower case'],
  'SQ TP': oneOf('linear circular'),
  'RG DS': UTF8,
  'RG DT': [ISO_DATE, 'an ISO 8601 date'],
  'RG FO': [/^(?:\*|[ACMGRSVTWYHKDBN]+)$/, 'bases or *'],
  'RG PI': [/^\+?\d+$/, 'a whole number'],
  'RG PL': oneOf(PLATFORMS, 'i'),
  'PG CL': UTF8,
  'PG DS': UTF8,
};

const REQUIRED: Readonly<Record<string, readonly string[]>> = { HD: ['VN'], SQ: ['SN', 'LN'], RG: ['ID'], PG: ['ID'] };

export function checkHeaderStrictly(lines: readonly string[]): void {
  const declared = new Set<string>();
  const previousPrograms: [name: string, number: number][] = [];
  lines.forEach((line, number) => {
    if (line.startsWith('@CO\t')) return;
    const type = /^@(HD|SQ|RG|PG)\t/.exec(line)?.[1];
    if (type === undefined) throw fault(number, `${quote(line)} is not an @HD, @SQ, @RG, @PG or @CO line`);
    if (type === 'HD' && number > 0) throw fault(number, '@HD may only be the first line');
    const fields = checkFields(type, line, number);
    for (const name of declaredNames(type, fields)) {
      if (declared.has(`${type} ${name}`)) throw fault(number, `@${type} ${quote(name)} is declared twice`);
      declared.add(`${type} ${name}`);
    }
    const previous = type === 'PG' ? fields.get('PP') : undefined;
    if (previous !== undefined) previousPrograms.push([previous, number]);
  });
  for (const [name, number] of previousPrograms) {
    if (!declared.has(`PG ${name}`)) throw fault(number, `@PG PP ${quote(name)} is not the ID of any @PG line`);
  }
}

function checkFields(type: string, line: string, number: number): Fields {
  const fields = new Map<string, string>();
  for (const field of line.split('\t').slice(1)) {
    if (!/^[A-Za-z][A-Za-z\d]:/.test(field)) throw fault(number, `${quote(field)} is not of the form TAG:VALUE`);
    const [tag, value] = [field.slice(0, 2), field.slice(3)];
    if (fields.has(tag)) throw fault(number, `@${type} has ${tag} twice`);
    const [accepts, description] = RULES[`${type} ${tag}`] ?? ASCII;
    if (!accepts.test(value)) throw fault(number, `@${type} ${tag} ${quote(value)} is not ${description}`);
    fields.set(tag, value);
  }
  const missing = REQUIRED[type].find((tag) => !fields.has(tag));
  if (missing !== undefined) throw fault(number, `@${type} has no ${missing} field`);
  return fields;
}

function declaredNames(type: string, fields: Fields): string[] {
  if (type === 'HD') return [];
  return type === 'SQ' ? [fields.get('SN') ?? '', ...(fields.get('AN')?.split(',') ?? [])] : [fields.get('ID') ?? ''];
}

function fault(number: number, reason: string): DataError {
  return new DataError(reason, { place: `header line ${number + 1}` });
}
