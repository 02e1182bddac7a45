import { resolve } from 'node:path';
import { formatFromExtension } from '../../formatters/registry.js';
import type { Output } from '../../io/open-sink.js';
import type { Alignment } from '../../model/alignment/alignment.js';
import { DataError, locate, quote, UsageError } from '../../model/errors.js';
import type { Sequence } from '../../model/sequence/sequence.js';
import { peekHeader } from '../peek-header.js';
import type { Sink } from '../types.js';
import { withSignal } from '../with-signal.js';
import type { WriteOptions } from '../writing/options.js';
import { RecordWriter } from '../writing/record-writer.js';
import { type Fragment, FragmentGrouper } from './fragments.js';

export interface PairOutputs {
  readonly first: Output;
  readonly second: Output;
  /** For reads without a mate. If this is absent, such a read is an error. */
  readonly singles?: Output;
}

type Read = Alignment | Sequence;

/** Writes mates to two files that stay in step, whatever order the reads come in. The format is FASTQ by default. */
export function writePairs(outputs: PairOutputs, options: WriteOptions = {}): Sink<Read> {
  return async (batches, context) => {
    const { header, source, name, close } = await peekHeader(batches);
    const writers: RecordWriter[] = [];
    const write = async (done: readonly Fragment<Read>[]): Promise<void> => {
      const shares = shareOut(done, outputs.singles !== undefined);
      await Promise.all(writers.map((writer, place) => writer.write({ header, records: shares[place] })));
    };
    try {
      if (header.kind !== 'alignment' && header.kind !== 'sequence') {
        throw new UsageError(`only reads can be written as pairs, not ${header.kind}s`);
      }
      for (const output of listOutputs(outputs)) {
        const named = typeof output === 'string' ? formatFromExtension(output) : undefined;
        const format = options.format ?? named ?? (header.textFormat === 'fasta' ? 'fasta' : 'fastq');
        writers.push(await RecordWriter.open(output, header, { ...options, format }));
      }
      const grouper = new FragmentGrouper(header, true);
      for await (const { records } of withSignal(source, context?.signal)) await write(grouper.push(records));
      await write(grouper.finish());
      for (const writer of writers) await writer.finish();
    } catch (error) {
      for (const writer of writers) await writer.abort();
      throw locate(error, { file: name });
    } finally {
      close();
    }
  };
}

function listOutputs({ first, second, singles }: PairOutputs): Output[] {
  const outputs = singles === undefined ? [first, second] : [first, second, singles];
  const places = outputs
    .filter((output) => output !== '/dev/null')
    .map((output) => (typeof output === 'string' ? resolve(output) : output));
  if (new Set(places).size < places.length)
    throw new UsageError('first, second and single reads each need a file of their own');
  return outputs;
}

function shareOut(done: readonly Fragment<Read>[], takesSingles: boolean): Read[][] {
  const [firsts, seconds, singles]: Read[][] = [[], [], []];
  for (const { name, reads, first, second } of done) {
    if (first !== undefined && second !== undefined) {
      if (reads.length > 2)
        throw new DataError(`${reads.length} reads are named ${quote(name)}, so which are mates is not known`);
      firsts.push(first);
      seconds.push(second);
    } else if (takesSingles) {
      for (const read of reads) singles.push(read);
    } else {
      throw new DataError(
        `read ${quote(name)} has no mate. Give such reads a file with --singles, or /dev/null to drop them`,
      );
    }
  }
  return [firsts, seconds, singles];
}
