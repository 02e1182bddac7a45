import type { Format } from './format.js';
import { json } from './json/format.js';
import { jsonl } from './jsonl/format.js';
import { lines } from './lines/format.js';
import { msgpack } from './msgpack/format.js';
import { parquet } from './parquet/format.js';

// Where a header is too long to tell the two apart, `json` comes first: it reads both.
export const containerFormats: readonly Format[] = [json, jsonl, msgpack, parquet, lines];
