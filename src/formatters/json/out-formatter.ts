import { Assembler } from 'stream-json/core/assembler.js';
import { jsonParser, type Token } from 'stream-json/core/parser.js';
import { DataError, LimitError, locate } from '../../model/errors.js';
import { checkLimit, MAX_RECORD_BYTES } from '../../model/limits.js';
import type { StreamOutFormatter } from '../format.js';
import { checkVersion } from '../rows/envelope.js';
import { type PlacedValue, readRows } from '../rows/read-rows.js';
import { textChunks } from './text-chunks.js';

const MAX_DEPTH = 32;
/** What stream-json's tokenizer takes for the end of the input, and gives for no tokens. */
const NONE = Symbol.for('object-stream.none');

/** Gives the header and then each record, from one document or from values that follow each other. */
class ValueParser {
  private readonly tokenize = jsonParser({ streamValues: false, jsonStreaming: true, maxDepth: MAX_DEPTH });
  private assembler = new Assembler();
  private state: 'header' | 'records key' | 'records' | 'after records' | 'values' = 'header';
  /** The header's own assembler, which has to see the document's end. */
  private readonly outer = this.assembler;
  private count = 0;
  private pendingSize = 0;

  /** Without text, the input has ended. */
  push(text?: string): PlacedValue[] {
    const values: PlacedValue[] = [];
    try {
      for (const token of this.tokens(text)) this.take(token, values);
      this.pendingSize = values.length > 0 ? 0 : this.pendingSize + (text?.length ?? 0);
      checkLimit('the size of the record', this.pendingSize, MAX_RECORD_BYTES);
      if (text === undefined && !(this.assembler.done && this.outer.done)) throw truncated();
      return values;
    } catch (error) {
      throw locate(error, { place: this.count === 0 ? 'header' : `after record ${this.count - 1}` });
    }
  }

  private tokens(text: string | undefined): Token[] {
    try {
      const tokens = this.tokenize((text ?? NONE) as string) as { values: Token[] } | symbol;
      return typeof tokens === 'symbol' ? [] : tokens.values;
    } catch (error) {
      const reason = (error as Error).message.replace(/^parser( cannot parse input)?:? /i, '');
      if (error instanceof RangeError) throw new LimitError(reason);
      throw text === undefined ? truncated() : new DataError(`not valid JSON: ${reason}`);
    }
  }

  private take(token: Token, values: PlacedValue[]): void {
    const { assembler, state } = this;
    if (state === 'records key') {
      if (token.name !== 'startArray') throw new DataError('records must be a list');
      this.state = 'records';
      this.assembler = new Assembler();
    } else if (state === 'records' && assembler.done && token.name === 'endArray') {
      this.state = 'after records';
    } else if (state === 'after records') {
      if (this.outer.done || isRecordsKey(token, this.outer)) throw new DataError('more follows the list of records');
      this.outer.consume(token);
    } else if (state === 'header' && (token.name === 'startArray' ? assembler.done : isRecordsKey(token, assembler))) {
      this.state = 'records key';
      this.emit(assembler.current, values);
    } else if (assembler.consume(token).done) {
      if (state === 'header') this.state = 'values';
      this.emit(assembler.current, values);
    }
  }

  private emit(value: unknown, values: PlacedValue[]): void {
    // Checked here, since the faults that follow from a missing header would hide it.
    if (this.count === 0) checkVersion(value);
    values.push({ value, place: `record ${this.count++}` });
  }
}

function isRecordsKey(token: Token, assembler: Assembler): boolean {
  return token.name === 'keyValue' && token.value === 'records' && assembler.depth === 1;
}

function truncated(): DataError {
  return new DataError('truncated: the JSON ends before it is complete. Copy or make the file again');
}

async function* readValues(chunks: AsyncIterable<Buffer>): AsyncGenerator<PlacedValue[]> {
  const parser = new ValueParser();
  for await (const text of textChunks(chunks)) yield parser.push(text);
  yield parser.push();
}

export const jsonOutFormatter: StreamOutFormatter = {
  read: ({ chunks }, context) => readRows(readValues(chunks), context),
};
