import { asBuffer } from '../../io/threads/shared-memory.js';
import { AlignmentHeader } from '../../model/alignment/alignment.js';
import { DataError, locate } from '../../model/errors.js';
import { decodeText } from '../../model/text.js';
import { Block, ContentType, readBlocks } from './blocks.js';
import { CRAM_MAGIC, DEFINITION_SIZE } from './constants.js';
import type { ContainerReader } from './containers.js';
import { Cursor, corrupt } from './cursor.js';
import { loadCodecs } from './gmod-cram.js';

// Some writers understate the size of the header's container by a few bytes, so its blocks decide where it ends.
const SLACK = 64;

/** Reads from the start of the file up to the first container of records. */
export async function readCramHeader(reader: ContainerReader): Promise<AlignmentHeader> {
  checkVersion(await reader.peek(DEFINITION_SIZE));
  await reader.take(DEFINITION_SIZE);
  try {
    const { headerSize, bodySize, blockCount } = await reader.peekHeader();
    const bytes = await reader.peek(headerSize + bodySize + SLACK);
    await reader.take(headerSize + bodySize);
    const cursor = new Cursor(bytes, headerSize);
    for (let block = 0; block < blockCount; block++) new Block(cursor);
    await reader.take(Math.max(0, cursor.bytePosition - headerSize - bodySize));
    const [block] = readBlocks(new Cursor(bytes, headerSize), 1);
    if (block.contentType !== ContentType.fileHeader) throw corrupt('the first block is not the SAM header');
    await loadCodecs();
    await block.prepare();
    return parseText(new Cursor(block.content));
  } catch (error) {
    throw locate(error, { place: `header, at byte ${DEFINITION_SIZE}` });
  }
}

function checkVersion(definition: Buffer): void {
  if (definition.toString('latin1', 0, 4) !== CRAM_MAGIC) throw new DataError('not CRAM: its first bytes are wrong');
  const [major, minor] = definition.subarray(4);
  if (minor === undefined || (major === 3 && minor <= 1)) return;
  throw new DataError(`is CRAM ${major}.${minor}; only 3.0 and 3.1 are read. Pipe it in through \`samtools view -u\``);
}

function parseText(cursor: Cursor): AlignmentHeader {
  const start = cursor.skip(cursor.uint32());
  const [text] = decodeText(asBuffer(cursor.bytes), start, cursor.bytePosition).split('\0', 1);
  return new AlignmentHeader(text.split(/\r?\n/).filter((line) => line !== ''));
}
