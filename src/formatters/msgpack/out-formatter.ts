import { Unpackr } from 'msgpackr';
import { DataError, locate } from '../../model/errors.js';
import type { StreamOutFormatter } from '../format.js';
import { type PlacedValue, readRows } from '../rows/read-rows.js';
import { findValueEnd } from './frames.js';

const unpacker = new Unpackr({ useRecords: false, mapsAsObjects: true, int64AsType: 'number' });
const LARGE_VALUE = 1024 * 1024;

class ValueSplitter {
  private held: Buffer[] = [];
  private heldSize = 0;
  private sizeForNextTry = 0;
  private count = 0;

  push(chunk: Buffer): PlacedValue[] {
    this.held.push(chunk);
    this.heldSize += chunk.length;
    return this.heldSize < this.sizeForNextTry ? [] : this.split();
  }

  end(): PlacedValue[] {
    const values = this.split();
    if (this.heldSize === 0) return values;
    const reason = 'truncated: the data ends in the middle of a record. Copy or make the file again';
    throw new DataError(reason, { place: this.place });
  }

  private get place(): string {
    return this.count === 0 ? 'header' : `record ${this.count}`;
  }

  private split(): PlacedValue[] {
    const bytes = Buffer.concat(this.held);
    const values: PlacedValue[] = [];
    let start = 0;
    try {
      for (let end = findValueEnd(bytes, 0); end >= 0; start = end, end = findValueEnd(bytes, end)) {
        values.push({ value: unpack(bytes.subarray(start, end)), place: this.place });
        this.count++;
      }
    } catch (error) {
      throw locate(error, { place: this.place });
    }
    this.held = [bytes.subarray(start)];
    this.heldSize = bytes.length - start;
    // Waiting for a huge value to double keeps the copying linear.
    this.sizeForNextTry = this.heldSize > LARGE_VALUE ? 2 * this.heldSize : 0;
    return values;
  }
}

function unpack(bytes: Buffer): unknown {
  try {
    return unpacker.unpack(bytes);
  } catch (error) {
    return new DataError(`not valid MessagePack (${(error as Error).message.slice(0, 80)})`);
  }
}

async function* readValues(chunks: AsyncIterable<Buffer>): AsyncGenerator<PlacedValue[]> {
  const splitter = new ValueSplitter();
  for await (const chunk of chunks) yield splitter.push(chunk);
  yield splitter.end();
}

export const msgpackOutFormatter: StreamOutFormatter = {
  read: ({ chunks }, context) => readRows(readValues(chunks), context),
};
