/** A `##key=value` line. */
export interface HeaderLine {
  readonly key: string;
  readonly value: string;
  /** Present where the value is `<ID=…,…>`. Quotes are removed. */
  readonly fields: ReadonlyMap<string, string> | undefined;
}

// Square brackets hold the lists of `##META` lines.
const FIELD = /\s*([^=,<>\s]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|(\[[^\]]*\]|[^,]*))[^,]*(?:,|$)/sy;

export function parseHeaderLine(line: string): HeaderLine | undefined {
  const equals = line.indexOf('=');
  if (!line.startsWith('##') || equals < 0) return undefined;
  const value = line.slice(equals + 1).trimEnd();
  const fields = value.startsWith('<') ? parseFields(value.slice(1, value.endsWith('>') ? -1 : undefined)) : undefined;
  return { key: line.slice(2, equals), value, fields };
}

function parseFields(text: string): Map<string, string> {
  const fields = new Map<string, string>();
  FIELD.lastIndex = 0;
  for (let match = FIELD.exec(text); match !== null; match = FIELD.exec(text)) {
    if (!fields.has(match[1])) fields.set(match[1], match[2]?.replace(/\\(["\\])/g, '$1') ?? match[3].trim());
  }
  return fields;
}

const NUMBERED_LINE = /^##(?:INFO|FORMAT|FILTER|contig)=</;

/** Drops the `IDX` field, by which a BCF header numbers a name. */
export function withoutIndex(line: string): string {
  return NUMBERED_LINE.test(line) ? line.replace(/,IDX=\d+(?=(?:,[^"]*)?>\s*$)/, '') : line;
}
