import { NEWLINE } from '../../../formatters/text-lines.js';
import { NO_BYTES } from '../../../io/small-buffers.js';
import { ByteWriter } from '../../../model/byte-writer.js';
import type { FilteredOutput } from '../../spec/result.js';
import { SummedColumns } from '../../spec/table-sums.js';
import { RowWrapper } from '../../store/tables/row-wrapper.js';
import { cutBetweenRows, joinLines, readSliceBytes } from '../../store/tables/whole-rows.js';
import type { ChunkOutput } from '../assemble.js';
import { blameTool, type Gathering, gather } from '../gather.js';
import { CommonHeading } from './common-heading.js';
import type { TableRows } from './outputs.js';
import { TableSum } from './table-sum.js';

/** The chunks' tables, under one heading. */
export class TableGathering {
  private readonly heading: CommonHeading;

  constructor(private readonly gathering: Gathering) {
    const { plan, findings } = gathering;
    this.heading = new CommonHeading(plan.settings.headerLines !== undefined, (message) => findings.warn(message));
  }

  /** The rows as they are stored: as lines, or as the intervals that hold them. */
  async *stored(onRun?: Gathering['onRun']): AsyncGenerator<ChunkOutput> {
    const { gathering, heading } = this;
    yield* gather({
      ...gathering,
      onRun: (run) => {
        onRun?.(run);
        try {
          heading.add(run.outcome);
        } catch (error) {
          blameTool(error, gathering.folder, run);
        }
      },
    });
    heading.conclude();
  }

  /** One at least. */
  async *toRows(outputs: AsyncIterable<ChunkOutput>): AsyncGenerator<TableRows> {
    yield* this.underHeading(readRows(outputs));
  }

  async *sum(sum: string, createPath: () => string, mergesAll: boolean): AsyncGenerator<TableRows> {
    const table = new TableSum(new SummedColumns(sum), createPath);
    for await (const { run } of this.stored(({ outcome }) => table.note(outcome))) {
      if (run !== undefined) await table.add(run.outcome.output as FilteredOutput);
    }
    const warning = table.repeats.describeComments();
    if (warning !== undefined) this.gathering.findings.warn(warning);
    async function* spell(): AsyncGenerator<Buffer> {
      for await (const lines of table.read(mergesAll)) yield joinLines(lines);
    }
    yield* this.underHeading(spell());
  }

  /** The heading waits for the first row, since chunks without rows may lack it. */
  private async *underHeading(parts: AsyncIterable<Buffer>): AsyncGenerator<TableRows> {
    const { expect: format = 'lines' } = this.gathering.plan.settings;
    let isEmpty = true;
    for await (const rows of parts) {
      if (rows.length === 0) continue;
      isEmpty = false;
      yield { header: this.heading.header, format, rows };
    }
    if (isEmpty) yield { header: this.heading.header, format, rows: NO_BYTES };
  }
}

async function* readRows(outputs: AsyncIterable<ChunkOutput>): AsyncGenerator<Buffer> {
  let wrapper: RowWrapper | undefined;
  for await (const output of outputs) {
    wrapper ??= await RowWrapper.of(output.header);
    if ('slice' in output) {
      for await (const lines of cutBetweenRows(readSliceBytes(output.slice))) {
        yield wrapper === undefined ? lines : unwrapLines(lines, wrapper);
      }
    } else {
      const rows = new ByteWriter();
      for (const { bytes, offset, limit } of output.records) wrapper?.unwrap(bytes, offset, limit, rows);
      yield rows.written();
    }
  }
}

function unwrapLines(lines: Buffer, wrapper: RowWrapper): Buffer {
  const rows = new ByteWriter(lines.length);
  for (let offset = 0; offset < lines.length; ) {
    const limit = lines.indexOf(NEWLINE, offset);
    wrapper.unwrap(lines, offset, limit, rows);
    offset = limit + 1;
  }
  return rows.written();
}
