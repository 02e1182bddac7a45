import { convertToSequences } from '../../../formatters/fastq/from-alignments.js';
import type { Alignment } from '../../../model/alignment/alignment.js';
import { ByteWriter } from '../../../model/byte-writer.js';
import { UsageError } from '../../../model/errors.js';
import type { Sequence } from '../../../model/sequence/sequence.js';
import { defineKernel } from '../../../streams/kernels/kernel.js';
import { runKernel } from '../../../streams/kernels/run-kernel.js';
import type { Source, StageContext } from '../../../streams/types.js';
import { Cutter } from './cutter.js';
import type { KmerKind } from './layout.js';
import type { BinStore } from './store.js';

/** The first and last k - 1 bases of a part of a long sequence. */
interface PartEnds {
  readonly isFirst: boolean;
  readonly head: string;
  readonly tail: string;
}

const cutKernel = defineKernel<KmerKind, Alignment | Sequence, PartEnds[]>(import.meta.url, 'kmers', (kind, header) => {
  const conversion = convertToSequences(header, 'fastq');
  if (conversion === undefined && header.kind !== 'sequence') {
    throw new UsageError(`k-mers are counted in reads or sequences, not in ${header.kind}s`);
  }
  const cutter = new Cutter(kind);
  return (records, output) => {
    const ends: PartEnds[] = [];
    for (const record of conversion?.apply(records) ?? (records as readonly Sequence[])) {
      cutter.add(record.bytes, record.titleEnd + 1, record.basesEnd);
      if (record.isContinued || record.partStart > 0) ends.push(endsOf(record, kind.k - 1));
    }
    cutter.writeRun(output);
    return ends;
  };
});

function endsOf({ bases, partStart }: Sequence, size: number): PartEnds {
  const tail = bases.toString('latin1', Math.max(0, bases.length - size));
  return { isFirst: partStart === 0, head: bases.toString('latin1', 0, size), tail };
}

/** Puts all k-mers of a source into the store, those that span two parts of a sequence included. */
export async function partition(
  source: Source<Alignment | Sequence>,
  kind: KmerKind,
  store: BinStore,
  context: StageContext,
): Promise<void> {
  let cutter: Cutter | undefined;
  let before = '';
  for await (const { partial, bytes } of runKernel(source, cutKernel, kind, context)) {
    store.add(bytes);
    if (partial.length === 0) continue;
    cutter ??= new Cutter(kind);
    for (const { isFirst, head, tail } of partial) {
      if (isFirst) before = '';
      cutter.add(Buffer.from(before + head, 'latin1'), 0, before.length + head.length);
      before = (before + tail).slice(Math.max(0, before.length + tail.length - kind.k + 1));
    }
    const output = new ByteWriter(Buffer.allocUnsafeSlow(0));
    cutter.writeRun(output);
    store.add(output.written());
  }
}
