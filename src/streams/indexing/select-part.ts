import { indexLocations, loadIndex } from '../../io/indexes/find-index.js';
import { readRanges } from '../../io/indexes/read-ranges.js';
import { parseSplittingIndex, type SplittingIndex } from '../../io/indexes/splitting-index.js';
import { DataError, UsageError } from '../../model/errors.js';
import type { Body, FramedInput, OpenInput } from '../reading/open-input.js';
import type { Part } from '../reading/options.js';
import { sampleRecords } from './sample-records.js';

/** One of several parts of a BAM with about as many records each, found by its SBI. */
export async function selectPart(input: OpenInput, { number, of: count }: Part): Promise<Body> {
  const { source, options } = input;
  if (!(Number.isInteger(number) && Number.isInteger(count) && number >= 1 && number <= count)) {
    throw new UsageError(`there is no part ${number} of ${count}: parts count from 1`);
  }
  if (!input.isFramed || input.format.name !== 'bam' || source.location === undefined || source.size === undefined) {
    throw new UsageError(`${source.name}: only a BAM file that can seek is read in parts`);
  }
  const location = options.index || indexLocations(source.location, ['sbi'])[0];
  const index = await loadIndex(location, parseSplittingIndex, options.signal);
  if (index === undefined)
    throw new UsageError(`${source.name}: reading a part needs an SBI. Make it with \`lociflow index --sbi\``);
  await input.checkEndMarker();
  const [start, end] = [number - 1, number].map(
    (parts) => index.offsets[Math.floor(((index.offsets.length - 1) * parts) / count)],
  );
  if (!(await belongsTo(index, input, start))) {
    throw new DataError('its SBI belongs to other data. Make it again with `lociflow index --sbi`');
  }
  return { first: Buffer.alloc(0), blockBatches: readRanges(source, [{ start, end }]), countBefore: undefined };
}

async function belongsTo({ fileSize, offsets }: SplittingIndex, input: FramedInput, start: bigint): Promise<boolean> {
  if (fileSize !== input.source.size) return false;
  const [first, atFirst, atStart, atEnd] = [
    await sampleRecords(input),
    await sampleRecords(input, offsets[0]),
    await sampleRecords(input, start),
    await sampleRecords(input, offsets[offsets.length - 1]),
  ];
  return first?.[0]?.offset === atFirst?.[0]?.offset && atStart !== undefined && atEnd?.length === 0;
}
