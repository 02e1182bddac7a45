import { Heap } from '../../../model/heap.js';
import { LineCursor, type LineFile } from './line-file.js';
import { addRow, type SummedRow } from './summed-rows.js';
import type { Total } from './totals.js';

export interface SumRules {
  parse(line: string): SummedRow;
  spell(row: SummedRow): string;
  createFile(): LineFile;
}

/** A line, and where its key first appeared. */
type Numbered = readonly [order: number, line: string];

const MEMORY = 24 * 1024 * 1024;
const BYTES_PER_KEY = 160;
const BYTES_PER_TOTAL = 32;
const PARTITION_BITS = 7;
const BATCH_BYTES = 64 * 1024;

/**
 * Adds up rows by key, and gives them in order of first appearance. The first keys stay in memory. Rows with later keys
 * are dealt into files by a hash, and at the end each file is added up in the same way.
 */
export class KeyedSums {
  private readonly rows = new Map<string, Total[]>();
  private orders: number[] = [];
  private readonly partitions = new Map<number, LineFile>();
  private size = 0;
  private count = 0;

  constructor(
    private readonly rules: SumRules,
    private readonly depth = 0,
  ) {}

  async addAll(batches: AsyncIterable<readonly string[]>): Promise<void> {
    for await (const lines of batches) for (const line of lines) this.add(this.count++, line);
  }

  /** It can be read once. */
  async *read(): AsyncGenerator<string[]> {
    for await (const rows of this.readNumbered()) yield rows.map(([, line]) => line);
  }

  private add(order: number, line: string): void {
    const { key, totals } = this.rules.parse(line);
    const known = this.rows.get(key);
    if (known !== undefined) addRow(known, totals);
    else if (this.size < MEMORY) {
      // A copy has no spare room.
      this.rows.set(key, totals.slice());
      this.orders.push(order);
      this.size += BYTES_PER_KEY + key.length + BYTES_PER_TOTAL * totals.length;
    } else {
      const number = hash(key, this.depth) >>> (32 - PARTITION_BITS);
      const file = this.partitions.get(number) ?? this.rules.createFile();
      this.partitions.set(number, file);
      file.add(`${order} ${line}`);
    }
  }

  private async *readNumbered(): AsyncGenerator<Numbered[]> {
    const batch = new Batcher();
    let at = 0;
    for (const [key, totals] of this.rows) {
      if (batch.add([this.orders[at++], this.rules.spell({ key, totals })])) yield batch.take();
    }
    yield batch.take();
    this.rows.clear();
    this.orders = [];
    const sums: LineFile[] = [];
    for (const partition of this.partitions.values()) sums.push(await this.sumPartition(partition));
    yield* mergeInOrder(sums);
  }

  private async sumPartition(partition: LineFile): Promise<LineFile> {
    const sums = new KeyedSums(this.rules, this.depth + 1);
    for await (const lines of partition.read()) for (const line of lines) sums.add(...parseNumbered(line));
    partition.remove();
    const file = this.rules.createFile();
    for await (const rows of sums.readNumbered()) for (const [order, line] of rows) file.add(`${order} ${line}`);
    return file;
  }
}

class Batcher {
  private rows: Numbered[] = [];
  private size = 0;

  /** Says whether the batch is full. */
  add(row: Numbered): boolean {
    this.rows.push(row);
    this.size += row[1].length + 1;
    return this.size >= BATCH_BYTES;
  }

  take(): Numbered[] {
    const { rows } = this;
    [this.rows, this.size] = [[], 0];
    return rows;
  }
}

async function* mergeInOrder(files: readonly LineFile[]): AsyncGenerator<Numbered[]> {
  const cursors = files.map((file) => new LineCursor(file.read()));
  const heads = new Heap<{ row: Numbered; cursor: LineCursor }>([], (one, other) => one.row[0] < other.row[0]);
  const batch = new Batcher();
  try {
    for (const cursor of cursors) heads.add({ row: parseNumbered((await cursor.refill()) as string), cursor });
    for (let head = heads.first; head !== undefined; head = heads.first) {
      if (batch.add(head.row)) yield batch.take();
      const next = head.cursor.take() ?? (await head.cursor.refill());
      if (next === undefined) heads.removeFirst();
      else {
        head.row = parseNumbered(next);
        heads.settleFirst();
      }
    }
    yield batch.take();
  } finally {
    for (const cursor of cursors) await cursor.close();
    for (const file of files) file.remove();
  }
}

function parseNumbered(text: string): Numbered {
  const space = text.indexOf(' ');
  return [Number(text.slice(0, space)), text.slice(space + 1)];
}

/** Each depth has a hash of its own, since the keys of one file agree in that of the depth above. */
function hash(key: string, depth: number): number {
  let value = Math.imul(depth + 1, 0x85ebca6b);
  for (let at = 0; at < key.length; at++) {
    value = Math.imul(value ^ key.charCodeAt(at), 0x9e3779b1);
    value ^= value >>> 15;
  }
  return Math.imul(value, 0xc2b2ae35);
}
