import { readFileSync } from 'node:fs';
import { resolveFormat } from '../../formatters/registry.js';
import { AlignmentHeader } from '../../model/alignment/alignment.js';
import { DataError } from '../../model/errors.js';
import { FeatureHeader } from '../../model/feature/feature.js';
import type { FeatureFormat } from '../../model/feature/layout.js';
import { LineHeader } from '../../model/line/header.js';
import type { Header } from '../../model/record.js';
import { SequenceHeader } from '../../model/sequence/sequence.js';
import { VariantHeader } from '../../model/variant/variant.js';
import type { FileSlice } from '../spec/file-slice.js';
import { readSliceHeader } from '../store/read-slice.js';

/** What a tool says of one run of itself, in a comment or a `##key=value` line. The first group names the subject. */
export const PROVENANCE =
  /^((?:#+|@CO\t)\s*[\w.\- ]*(?:command|cmd|date|time|source|version|program|arg|option)[\w.\- ]*)[=:](?!<)/i;

/** The union of the chunks' headers. */
export class HeaderUnion {
  header: Header | undefined;
  private last: { readonly bytes: Buffer; readonly header: Header } | undefined;

  constructor(private readonly correct: (header: Header) => Header) {}

  /** Returns the slice's own header. */
  async add(slice: FileSlice): Promise<Header> {
    const bytes = readFileSync(slice.header);
    if (bytes.length > 0 && this.last?.bytes.equals(bytes)) return this.last.header;
    const header = this.correct(await readSliceHeader(slice));
    this.last = { bytes, header };
    this.header = this.header === undefined ? header : unite(this.header, header);
    return header;
  }
}

function unite(known: Header, next: Header): Header {
  if (next.textFormat !== known.textFormat) {
    throw new DataError(
      `it is ${next.textFormat}, and that of earlier chunks is ${known.textFormat}. Name the format with --expect`,
    );
  }
  const lines = new Set(known.lines);
  const subjects = new Set(known.lines.map((line) => PROVENANCE.exec(line)?.[1] ?? line));
  const isRepeat = (line: string): boolean => !lines.has(line) && subjects.has(PROVENANCE.exec(line)?.[1] ?? line);
  return known.merge(next.lines.some(isRepeat) ? next.withLines(next.lines.filter((line) => !isRepeat(line))) : next);
}

/** For a run in which the tool wrote nothing at all. */
export function emptyHeader(format: string | undefined, input: Header | undefined): Header {
  const { kind, name } = resolveFormat(format ?? 'lines');
  if (kind === 'alignment') return input?.kind === kind ? input : new AlignmentHeader();
  if (kind === 'variant') return input?.kind === kind ? input : new VariantHeader();
  if (kind === 'feature') return new FeatureHeader(name as FeatureFormat);
  return kind === 'sequence' ? new SequenceHeader(name as SequenceHeader['textFormat']) : new LineHeader();
}
