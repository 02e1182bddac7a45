import { DataError, locate, quote } from '../../model/errors.js';
import { findColumnEnd } from '../../model/feature/columns.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';
import { SequenceBuilder } from '../../model/sequence/build.js';
import {
  findNameEnd,
  type Sequence,
  SequenceHeader,
  shareName,
  withoutMateSuffix,
} from '../../model/sequence/sequence.js';
import { checkRead } from '../fastq/check.js';
import type { StreamOutFormatter } from '../format.js';
import { findLineEnd, isBlank, NEWLINE, trimLineEnd } from '../text-lines.js';
import type { TabFormatName } from './format-name.js';

const MOST_COLUMNS = 6;

/** The chunks again, cut only at line ends. */
async function* wholeLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let carried: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    const end = chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      yield Buffer.concat([...carried, chunk.subarray(0, end)]);
      [carried, size] = [[], 0];
    }
    carried.push(chunk.subarray(end));
    size += chunk.length - end;
    checkLimit('the size of the line', size, MAX_RECORD_BYTES);
  }
  yield Buffer.concat(carried);
}

function splitColumns(bytes: Buffer, start: number, limit: number, pairColumns: number): Buffer[] {
  const columns: Buffer[] = [];
  for (let at = start; at <= limit && columns.length <= MOST_COLUMNS; ) {
    const end = findColumnEnd(bytes, at, limit);
    columns.push(bytes.subarray(at, end));
    at = end + 1;
    // Trailing tabs are dropped, unless they are the empty columns of a mate without bases.
    const isWhole = columns.length === pairColumns || (columns.length === 3 && limit - end !== 2);
    if (isWhole && isBlank(bytes, end, limit)) break;
  }
  return columns;
}

/** The one title of a tab5 line, with `/1` or `/2` after its name. */
function titleOfMate(title: Buffer, suffix: string): Buffer {
  const end = findNameEnd(title, 0, title.length);
  return Buffer.concat([title.subarray(0, withoutMateSuffix(title, 0, end)), Buffer.from(suffix), title.subarray(end)]);
}

function parseColumns(columns: Buffer[], pairColumns: number, builder: SequenceBuilder, isStrict: boolean): Sequence[] {
  const build = (title: Buffer, at: number, mate?: 1 | 2): Sequence => {
    checkRead(title, columns[at], columns[at + 1], isStrict);
    return builder.build(title, columns[at], columns[at + 1], { mate });
  };
  const [title] = columns;
  if (columns.length === 3) return [build(title, 1)];
  if (columns.length !== pairColumns) {
    const found = columns.length > MOST_COLUMNS ? 'more' : columns.length;
    throw new DataError(`a tab${pairColumns} line has ${pairColumns} columns, or 3 for a single read, not ${found}`);
  }
  if (pairColumns === 5) return [build(titleOfMate(title, '/1'), 1), build(titleOfMate(title, '/2'), 3)];
  const [first, second] = [build(title, 1, 1), build(columns[3], 4, 2)];
  if (shareName(first, second)) return [first, second];
  throw new DataError(`the mates ${quote(first.name)} and ${quote(second.name)} have different names`);
}

export function createTabOutFormatter(format: TabFormatName): StreamOutFormatter<Sequence> {
  const pairColumns = format === 'tab5' ? 5 : 6;
  return {
    async *read({ chunks }, context) {
      const header = new SequenceHeader(format);
      const builder = new SequenceBuilder(header);
      let line = 0;
      yield { header, records: [] };
      for await (const bytes of wholeLines(chunks)) {
        const records: Sequence[] = [];
        for (let start = 0, end = 0; start < bytes.length; start = end) {
          end = findLineEnd(bytes, start, true);
          line++;
          let limit = trimLineEnd(bytes, start, end);
          while (limit > start && bytes[limit - 1] === 32) limit--;
          if (isBlank(bytes, start, limit)) continue;
          try {
            const columns = splitColumns(bytes, start, limit, pairColumns);
            records.push(...parseColumns(columns, pairColumns, builder, context.checking === 'strict'));
          } catch (error) {
            context.skip(locate(error, { place: `line ${line}` }));
          }
        }
        yield { header, records };
      }
    },
  };
}
