import { ByteWriter, viewOf } from '../../model/byte-writer.js';
import { copyLine } from '../../model/feature/copy-line.js';
import type { Batch, GenomicRecord } from '../../model/record.js';
import { LineBuffer } from '../line-buffer.js';
import { readerOf } from '../reading/capabilities.js';
import type { Source, Stage } from '../types.js';
import type { IntervalIndex } from './interval-index.js';
import { type OpenJoin, runJoin } from './open-join.js';
import type { JoinOptions } from './options.js';
import type { Found } from './scanner.js';
import { PAYLOAD_END, payloadStart, ROW_WORDS } from './spans.js';

/** Keeps the records that overlap any of `right`, each once. */
export function semiJoin<R extends GenomicRecord>(right: Source | IntervalIndex, options: JoinOptions = {}): Stage<R> {
  return filterByMatch(right, true, options);
}

/** Keeps the records that overlap none of `right`, unmapped reads included. */
export function antiJoin<R extends GenomicRecord>(right: Source | IntervalIndex, options: JoinOptions = {}): Stage<R> {
  return filterByMatch(right, false, options);
}

function filterByMatch<R extends GenomicRecord>(
  right: Source | IntervalIndex,
  isWanted: boolean,
  options: JoinOptions,
): Stage<R> {
  return (source, context) => {
    const plan = {
      ...options,
      signal: options.signal ?? context?.signal,
      rightPayload: 'none',
      isOneEnough: true,
    } as const;
    return runJoin(source, right, plan, async function* (opened) {
      // Other threads can do the reading where a record is no more than its bytes.
      const format = (await readerOf(source)?.prepare())?.input.format.name;
      if (format !== undefined && opened.left.header.kind === 'feature') yield* keepLines(opened, isWanted, options);
      else if (format === 'bam') yield* keepStored(opened, isWanted);
      else yield* keepRecords(opened, isWanted);
    }) as Source<R>;
  };
}

async function* keepStored({ left, matcher, withStrand }: OpenJoin, isWanted: boolean): Source {
  const { header } = left;
  const kept = new ByteWriter();
  yield { header, records: [] };
  for await (const found of matcher.match(left.spans({ payload: 'record', withStrand, withUnplaced: true }))) {
    kept.clear();
    copyKept(found, isWanted, kept);
    const bytes = Buffer.from(kept.written());
    const { left: block, from, to, bounds } = found;
    const records: GenomicRecord[] = [];
    for (let row = from, offset = 0; row < to; row++) {
      if (bounds[row + 1] > bounds[row] !== isWanted) continue;
      const limit = offset + payloadStart(block.rows, row + 1) - payloadStart(block.rows, row);
      records.push(header.view(bytes, offset, limit));
      offset = limit;
    }
    if (records.length > 0) yield { header, records };
  }
}

async function* keepRecords({ left, matcher, withStrand }: OpenJoin, isWanted: boolean): Source {
  yield { header: left.header, records: [] };
  let kept: GenomicRecord[] = [];
  for await (const { left: block, from, to, bounds } of matcher.match(left.spansWithRecords(withStrand))) {
    const { header, records } = block.batch as Batch;
    for (let row = from; row < to; row++) if (bounds[row + 1] > bounds[row] === isWanted) kept.push(records[row]);
    if (to < block.count || kept.length === 0) continue;
    yield { header, records: kept };
    kept = [];
  }
}

async function* keepLines({ left, matcher, withStrand }: OpenJoin, isWanted: boolean, options: JoinOptions): Source {
  const lines = new LineBuffer(left.header, options);
  yield lines.take();
  for await (const found of matcher.match(left.spans({ payload: 'line', withStrand }))) {
    copyKept(found, isWanted, lines.writer);
    if (found.to === found.left.count) yield lines.take();
  }
}

function copyKept({ left: { rows, payload }, from, to, bounds }: Found, isWanted: boolean, output: ByteWriter): void {
  let start = payloadStart(rows, from);
  output.reserve(payloadStart(rows, to) - start);
  const source = viewOf(payload);
  const { view } = output;
  let at = output.length;
  for (let row = from; row < to; row++) {
    const end = rows[row * ROW_WORDS + PAYLOAD_END];
    if (bounds[row + 1] > bounds[row] === isWanted) at = copyLine(source, start, end, view, at);
    start = end;
  }
  output.length = at;
}
