import { AlignmentHeader } from '../../model/alignment/alignment.js';
import { DataError, quote } from '../../model/errors.js';
import { LineHeader } from '../../model/line/header.js';
import type { Header } from '../../model/record.js';
import { SequenceHeader } from '../../model/sequence/sequence.js';
import { encodeText } from '../../model/text.js';
import type { DecodeContext } from '../format.js';
import { lines as linesFormat } from '../lines/format.js';
import { listRecordFormats } from '../record-formats.js';
import { fromPortable, toPortable } from './portable-text.js';
import { asList, asText, isRow, type Row, wrongField } from './row.js';

/** Raise it when an older release would misread a new file. Every earlier version stays readable. */
const FORMAT_VERSION = 1;

/** What comes before the rows. Each key sorts before `records`, so a tool that sorts keys keeps them in front. */
export function toEnvelope({ kind, textFormat, lines }: Header): Row {
  return { lociflow: FORMAT_VERSION, kind, format: textFormat, header: lines.map(toPortable) };
}

export function checkVersion(envelope: unknown): asserts envelope is Row {
  if (!isRow(envelope) || envelope.lociflow === undefined) {
    throw new DataError('the "lociflow" header does not come before the records. A tool must pass it on as it is');
  }
  const version = envelope.lociflow;
  if (version === FORMAT_VERSION) return;
  if (typeof version !== 'number' || !(version > FORMAT_VERSION)) throw wrongField('lociflow', version, 'a version');
  throw new DataError(
    `is in format version ${version}, and this release reads up to ${FORMAT_VERSION}. Update lociflow`,
  );
}

/** The lines are read as their text format reads them, so they can hold nothing that its header couldn't. */
export async function fromEnvelope(envelope: unknown, context: DecodeContext): Promise<Header> {
  checkVersion(envelope);
  const name = asText(envelope.format, 'format');
  const lines = asList(envelope.header, 'header').map((line) => fromPortable(asText(line, 'a header line', /\n/)));
  const format = [...listRecordFormats(), linesFormat].find(
    (known) => known.name === name && known.encoding === 'text',
  );
  if (format === undefined || format.kind === 'any') throw wrongField('format', name, 'a text format, such as sam');
  if (format.kind !== envelope.kind) throw wrongField('kind', envelope.kind, `${quote(format.kind)} for ${name}`);
  if (format.kind === 'line') return new LineHeader(lines);
  // The same as reading them, without the time that SAM's codec takes to load.
  if (name === 'sam' && lines.every((line) => line.startsWith('@'))) return new AlignmentHeader(lines);
  if (format.kind === 'sequence') return new SequenceHeader(name, lines);
  const formatter = await format.loadOutFormatter();
  const bytes = encodeText(lines.map((line) => `${line}\n`).join(''));
  const parsed = 'readHeader' in formatter ? formatter.readHeader(bytes, true, context) : undefined;
  if (parsed?.size !== bytes.length) throw new DataError(`the header has a line that is not a ${name} header line`);
  return parsed.header;
}
