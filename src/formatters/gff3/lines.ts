import { isHeaderLine, leadingLines } from '../bed/lines.js';

const RECORD_LINE = /^[^\t]+\t[^\t]*\t[^\t]+\t\d[\d.e+]*\t\d[\d.e+]*\t[^\t]*\t[-+.?]\t[.\d](?:\t([^\t]*)|$)/;

export interface GffHead {
  /** What the header or the attributes say that it is. */
  readonly dialect: 'gff3' | 'gtf' | undefined;
}

/** For a probe. Undefined if the bytes are neither GFF3 nor GTF. */
export function readGffHead(head: Buffer): GffHead | undefined {
  const lines = leadingLines(head);
  const first = lines.find((line) => !isHeaderLine(line));
  const hasRecord = RECORD_LINE.test(first ?? '');
  const version = /^##g[ft]f-version\s+(\d)/.exec(lines[0] ?? '');
  if (!hasRecord && version === null) return undefined;
  for (const line of lines) {
    const separator = /^ *[^\s=;"]+([= ])/.exec(RECORD_LINE.exec(line)?.[1] ?? '')?.[1];
    if (separator !== undefined) return { dialect: separator === '=' ? 'gff3' : 'gtf' };
  }
  if (version === null) return { dialect: undefined };
  return { dialect: lines[0].startsWith('##gff') && version[1] === '3' ? 'gff3' : 'gtf' };
}
