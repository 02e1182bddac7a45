import type { ByteWriter } from '../../../model/byte-writer.js';
import { checkChoice, checkWholeNumbers } from '../../../model/check-options.js';
import { checkSameAssembly } from '../../../model/contig-names.js';
import type { SequenceDictionary } from '../../../model/dictionary.js';
import { quote } from '../../../model/errors.js';
import type { Feature } from '../../../model/feature/feature.js';
import type { GenomicRecord, Header } from '../../../model/record.js';
import { Matcher } from '../../../streams/join/matcher.js';
import type { JoinOptions } from '../../../streams/join/options.js';
import { Side, SPAN_FIELDS } from '../../../streams/join/side.js';
import { spanWork } from '../../../streams/join/span-kernel.js';
import type { SpanSummary } from '../../../streams/join/spans.js';
import { defineKernel } from '../../../streams/kernels/kernel.js';
import { readerOf } from '../../../streams/reading/capabilities.js';
import type { Source, Stage } from '../../../streams/types.js';
import { createFieldReader } from './fields.js';
import { STATISTICS, VALUE_BYTES, type WindowAggregate, WindowTable } from './table.js';
import { checkTargets, listTargets } from './targets.js';
import { tile } from './tiles.js';

export interface WindowOptions extends Pick<JoinOptions, 'aliases' | 'onWarning'> {
  readonly size: number;
  /** By default `size`. */
  readonly step?: number;
  /** A column for each, after the count. */
  readonly aggregates?: readonly WindowAggregate[];
  /** By default there is a count only if there are no aggregates. */
  readonly count?: boolean;
  /** The contigs and their lengths. By default the input's own. */
  readonly dictionary?: SequenceDictionary;
}

const valueKernel = defineKernel<readonly string[], GenomicRecord, SpanSummary>(
  import.meta.url,
  'windowValues',
  (fields, header) => {
    const readers = fields.map((field) => createFieldReader(field, header));
    const writePayload = (record: GenomicRecord, output: ByteWriter): void => {
      output.reserve(readers.length * VALUE_BYTES);
      for (const read of readers) {
        output.view.setFloat64(output.length, read(record), true);
        output.length += VALUE_BYTES;
      }
    };
    return spanWork(header, { withStrand: false, writePayload: fields.length > 0 ? writePayload : undefined });
  },
);

/** Cuts the contigs, or a reader's regions, into windows, and gives each as BED with figures on the records that overlap it. */
export function windows(options: WindowOptions): Stage<GenomicRecord, Feature> {
  const { size, step = size, aggregates = [], aliases, onWarning } = options;
  checkWholeNumbers({ size: size ?? Number.NaN, step }, 1);
  for (const { statistic } of aggregates) checkChoice('statistic', statistic, STATISTICS);
  return async function* (source, context) {
    const side = await Side.open(source, 'the input');
    let matcher: Matcher | undefined;
    try {
      const regions = (await readerOf(source)?.prepare())?.selection.asked;
      const targetOptions = { side, dictionary: options.dictionary ?? side.header.dictionary, regions, aliases };
      checkSameAssembly(
        { name: side.name, dictionary: side.header.dictionary },
        { ...targetOptions, name: 'the genome' },
        aliases,
      );
      const tiles = await Side.open(
        tile(() => listTargets(targetOptions), size, step),
        'the windows',
      );
      const rows = new WindowTable(aggregates, options.count ?? aggregates.length === 0);
      const spans = side.run(valueKernel, rows.fields, rows.fields.length === 0 ? SPAN_FIELDS : undefined);
      const strategy = options.dictionary === undefined && declaresOrder(side.header) ? 'merge' : 'auto';
      matcher = new Matcher(tiles, side, spans, { strategy, aliases, onWarning, signal: context?.signal });
      await matcher.start();
      if (strategy === 'auto') checkTargets(targetOptions, matcher.warn);
      yield* rows.write(matcher.match(tiles.spans({ payload: 'line', withStrand: false }))) as Source<Feature>;
      for (const field of rows.emptyFields()) matcher.warn(`${side.name}: no record has a value for ${quote(field)}`);
    } finally {
      matcher?.close();
      side.close();
    }
  };
}

function declaresOrder({ kind, lines }: Header): boolean {
  return kind === 'alignment' && lines.some((line) => /^@HD\t.*\bSO:coordinate\b/.test(line));
}
