import { basename } from 'node:path';
import { streamReader } from '../../io/stream-source.js';
import type { Alignment, AlignmentHeader } from '../../model/alignment/alignment.js';
import { locate } from '../../model/errors.js';
import type { Batch } from '../../model/record.js';
import type { FormatInput, StreamContext, StreamOutFormatter } from '../format.js';
import { createStrictCheck } from '../sam/strict-record.js';
import { type Container, ContainerReader } from './containers.js';
import { SliceDecoder } from './decode-slice.js';
import { readCramHeader } from './header.js';
import { type ExtentFilter, findCramIndex, IndexedContainers, overlapping } from './query.js';
import { ReferenceBases } from './reference-bases.js';
import { readSlices } from './slices.js';

/** The fields that are the same whatever the reference's bases are. */
const FREE_OF_REFERENCE = new Set(
  'name flags contig start end strand mappingQuality cigar mateContig mateStart templateLength qualities'.split(' '),
);

async function* read({ chunks, source }: FormatInput, context: StreamContext): AsyncGenerator<Batch<Alignment>> {
  const reader = new ContainerReader(streamReader(chunks, source.name));
  const header = await readCramHeader(reader);
  const check = context.checking === 'strict' ? createStrictCheck(header) : undefined;
  yield { header, records: [] };
  const { regions, fields } = context.wanted();
  const isWanted = regions === undefined ? () => true : overlapping(regions, header.dictionary);
  const index = regions && (await findCramIndex(source, context.index));
  if (index !== undefined) reader.close();
  const containers = index
    ? new IndexedContainers(source, index, reader.position).read(isWanted, context)
    : reader.toEnd(context);
  const needsBases = context.reference !== undefined || !fields?.every((field) => FREE_OF_REFERENCE.has(field));
  const reference = needsBases ? new ReferenceBases(header, context) : undefined;
  const decoder = new SliceDecoder(header, namePrefix(source.location), reference);
  try {
    for await (const container of containers) yield* decodeContainer(container, isWanted, decoder, header, check);
  } finally {
    reference?.close();
  }
}

async function* decodeContainer(
  container: Container,
  isWanted: ExtentFilter,
  decoder: SliceDecoder,
  header: AlignmentHeader,
  check: ((record: Alignment) => void) | undefined,
): AsyncGenerator<Batch<Alignment>> {
  if (container.recordCount > 0 && !isWanted(container)) return;
  try {
    for (const slice of (await readSlices(container)).filter(isWanted)) {
      let { recordsBefore } = slice;
      for (const records of await decoder.decode(slice)) {
        if (check !== undefined) checkRecords(records, recordsBefore, check);
        recordsBefore += records.length;
        yield { header, records };
      }
    }
  } catch (error) {
    throw locate(error, { place: `byte ${container.position}` });
  }
}

function checkRecords(records: readonly Alignment[], before: number, check: (record: Alignment) => void): void {
  records.forEach((record, number) => {
    try {
      check(record);
    } catch (error) {
      throw locate(error, { place: `record ${before + number + 1}` });
    }
  });
}

/** The file's name, without what QNAME may not hold, such as a URL's query. */
function namePrefix(location = '-'): string {
  return basename(location.replace(/\?.*/, ''))
    .replace(/[^!-?A-~]/g, '_')
    .slice(0, 200);
}

export const cramOutFormatter: StreamOutFormatter<Alignment> = { read };
