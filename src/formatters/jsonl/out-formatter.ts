import { finished } from 'node:stream/promises';
import split from 'split2';
import { DataError, locate } from '../../model/errors.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';
import type { StreamOutFormatter } from '../format.js';
import { textChunks } from '../json/text-chunks.js';
import { type PlacedValue, readRows } from '../rows/read-rows.js';
import { isRow } from '../rows/row.js';

async function* readValues(chunks: AsyncIterable<Buffer>): AsyncGenerator<PlacedValue[]> {
  const values: PlacedValue[] = [];
  let count = 0;
  const take = (line: string): undefined => {
    count++;
    if (line.trim() !== '') values.push({ value: parseLine(line), place: `line ${count}` });
  };
  const splitter = split(take, { decodeStrings: false }).resume();
  // split2 searches all that it holds at each write, so a long line is gathered first.
  let held = '';
  for await (const text of textChunks(chunks)) {
    held += text;
    try {
      checkLimit('the size of the line', held.length, MAX_RECORD_BYTES);
    } catch (error) {
      throw locate(error, { place: `line ${count + 1}` });
    }
    if (!text.includes('\n')) continue;
    await new Promise((resolve) => splitter.write(held, resolve));
    held = '';
    yield values.splice(0);
  }
  await finished(splitter.end(held));
  yield values;
}

function parseLine(line: string): unknown {
  try {
    const value: unknown = JSON.parse(line);
    const isDocument = isRow(value) && value.lociflow !== undefined && value.records !== undefined;
    return isDocument ? new DataError('this is one JSON document, not JSON Lines. Read it with -I json') : value;
  } catch (error) {
    const { message } = error as Error;
    return new DataError(`truncated, or not valid JSON (${message.replace(/\p{Cc}/gu, ' ')})`);
  }
}

export const jsonlOutFormatter: StreamOutFormatter = {
  read: ({ chunks }, context) => readRows(readValues(chunks), context),
};
