import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { compressBlocks } from '../../io/bgzf/compress.js';
import { writeSmallFile } from '../../io/small-files.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { FilteredOutput } from '../spec/result.js';
import { RangeList } from '../store/range-list.js';
import { Spool } from '../store/spool.js';

/** Keeps a file of any format for `--reduce`. All of its bytes count as one record. */
export async function storeUnparsed(path: string, folder: string, name: string): Promise<FilteredOutput> {
  const spool = new Spool(folder, name);
  const blocks = new ByteWriter();
  let size = 0;
  try {
    for await (const bytes of createReadStream(path, { highWaterMark: 512 * 1024 })) {
      blocks.clear();
      compressBlocks(bytes, 0, blocks);
      await spool.append(blocks.written(), bytes.length);
      size += bytes.length;
    }
  } finally {
    spool.close();
  }
  const all = new RangeList();
  if (size > 0) all.add(0, size);
  const none = { format: 'lines', header: `${name}.header`, parts: [] };
  writeSmallFile(join(folder, none.header), '');
  const count = Math.min(size, 1);
  const kept = { ...none, parts: spool.toParts(all) };
  return { kind: 'line', kept, atFirstCut: none, atLastCut: none, writtenRecords: count, keptRecords: count };
}
