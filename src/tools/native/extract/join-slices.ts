import { checkWholeNumbers } from '../../../model/check-options.js';
import { DataError, locate, quote } from '../../../model/errors.js';
import { PartBuilder } from '../../../model/sequence/parts.js';
import { type Sequence, SequenceHeader } from '../../../model/sequence/sequence.js';
import { encodeText } from '../../../model/text.js';
import { checkKind } from '../../../streams/check-kind.js';
import { peekHeader } from '../../../streams/peek-header.js';
import type { Stage } from '../../../streams/types.js';
import { withSignal } from '../../../streams/with-signal.js';
import { DEFAULT_LINE_WIDTH, type ExtractOptions } from './extract.js';
import { parseSlice, type Slice } from './slices.js';

/** Puts the slices of `extract` together again, without their flanks. All must be there, in order, at their lengths. */
export function joinSlices({
  lineWidth = DEFAULT_LINE_WIDTH,
}: Pick<ExtractOptions, 'lineWidth'> = {}): Stage<Sequence> {
  checkWholeNumbers({ lineWidth });
  return async function* (batches, context) {
    const { header: given, source, name, close } = await peekHeader(batches);
    const header = new SequenceHeader('fasta');
    const parts = new PartBuilder(header);
    let open: Slice | undefined;
    try {
      checkKind({ header: given, name }, 'sequence');
      for await (const { records } of withSignal(source, context?.signal)) {
        for (const record of records) open = addSlice(record, open, parts, lineWidth);
        yield { header, records: parts.take() };
      }
      if (open !== undefined) throw missingSlice(open.number + 1, open, 'the input ends');
    } catch (error) {
      throw locate(error, { file: name });
    } finally {
      close();
    }
  };
}

/** Returns the slice, unless it was the last of its sequence. */
function addSlice(
  record: Sequence,
  before: Slice | undefined,
  parts: PartBuilder,
  lineWidth: number,
): Slice | undefined {
  const slice = parseSlice(record);
  const { partStart, bases, isContinued } = record;
  const [left, right] = slice.flanks;
  const length = slice.end - slice.start;
  if (partStart === 0 && !follows(slice, before)) {
    throw missingSlice((before?.number ?? 0) + 1, before ?? slice, `${quote(record.name)} comes`);
  }
  if (!isContinued && partStart + bases.length !== length) {
    const reason = `${quote(record.name)} has ${partStart + bases.length} bases and not ${length}`;
    throw new DataError(`${reason}, so its flanks can't be cut off`);
  }
  const title = encodeText(slice.whole);
  parts.add(bases.subarray(Math.max(0, left - partStart), Math.max(0, length - right - partStart)), title, lineWidth);
  if (isContinued || slice.number < slice.count) return slice;
  parts.end(title, lineWidth);
  return undefined;
}

function follows(slice: Slice, before: Slice | undefined): boolean {
  if (before === undefined) return slice.number === 1;
  const meets = slice.start + slice.flanks[0] === before.end - before.flanks[1];
  return meets && slice.whole === before.whole && slice.number === before.number + 1;
}

function missingSlice(number: number, { count, whole }: Slice, instead: string): DataError {
  const reason = `${instead} where slice ${number} of ${count} of ${quote(whole)} should be`;
  return new DataError(`${reason}. All slices are needed, in the order in which they were cut`);
}
