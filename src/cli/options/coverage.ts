import { basename, resolve } from 'node:path';
import type { ByteSink } from '../../io/byte-sink.js';
import { openSink } from '../../io/open-sink.js';
import { UsageError } from '../../model/errors.js';
import type { CoverageOptions } from '../../tools/native/coverage/coverage.js';
import { type CutoffTotals, formatCutoffTotals } from '../../tools/native/coverage/cutoff.js';
import type { CoverageSummary } from '../../tools/native/coverage/summary.js';
import type { CommandContext } from '../command.js';
import { inputsOrStdin } from './input.js';
import type { ReadFilterFlags } from './loci.js';
import type { OutputFlags } from './output.js';
import { protectInputs } from './protect-inputs.js';
import { packText } from './text-output.js';
import { wholeNumber } from './values.js';

export interface CoverageFlags extends OutputFlags, ReadFilterFlags {
  readonly perBase?: boolean;
  readonly by?: string;
  readonly genome?: string;
  readonly cutoff?: number;
  readonly totals?: string;
  readonly halfWindow?: number;
  readonly starts?: boolean;
  readonly plot?: string;
  readonly all?: number;
  readonly countDeletions?: boolean;
}

const NUMBER = /^-?\d[\d,.]*(?:e\+?\d+)?(?:[kmg]b?)?$/i;

/** What `--by` asks for, and all the files that are read. */
export async function readWindows(
  { by, genome }: CoverageFlags,
  input: string,
  { signal, warn }: CommandContext,
): Promise<{ by?: CoverageOptions['by']; files: string[] }> {
  const given = inputsOrStdin([input].concat(genome ?? []));
  if (by === undefined) return { files: given };
  if (NUMBER.test(by)) return { by: parseSize(by), files: given };
  const files = inputsOrStdin([...given, by]);
  const { readNamedTargets } = await import('../../tools/native/coverage/read-targets.js');
  return { by: await readNamedTargets(by, { signal, onWarning: warn }), files };
}

function parseSize(text: string): number {
  try {
    return wholeNumber(1)(text);
  } catch {
    throw new UsageError(`--by takes a whole number of at least 1, or a file, not ${text}`);
  }
}

/** The plot and the totals. Their files are opened first, so that a wrong path fails before the work. */
export class CoverageReports {
  private plotSink: ByteSink | undefined;
  private totalsSink: ByteSink | undefined;
  private summary: CoverageSummary | undefined;
  private totals: CutoffTotals | undefined;

  private constructor(
    private readonly flags: CoverageFlags,
    private readonly input: string,
  ) {}

  static async open(flags: CoverageFlags, inputs: readonly string[]): Promise<CoverageReports> {
    const { plot, totals, cutoff, output = '-' } = flags;
    if (totals !== undefined && cutoff === undefined) throw new UsageError('--totals needs --cutoff');
    if (/\.(?:png|pdf|jpe?g)$/i.test(plot ?? '')) throw new UsageError(`${plot}: the plot is SVG. Name it FILE.svg`);
    const paths = [plot, totals].filter((path) => path !== undefined);
    if (new Set([output, ...paths].map((path) => resolve(path))).size <= paths.length) {
      throw new UsageError('the output, the plot and the totals each need a file of their own');
    }
    for (const path of paths) protectInputs(path, inputs, flags);
    const reports = new CoverageReports(flags, inputs[0]);
    if (plot !== undefined) reports.plotSink = await openSink(plot);
    if (totals !== undefined) reports.totalsSink = await openSink(totals);
    return reports;
  }

  get listeners(): Pick<CoverageOptions, 'onSummary' | 'onTotals'> {
    const onSummary = (summary: CoverageSummary): void => {
      this.summary = summary;
    };
    const onTotals = (totals: CutoffTotals): void => {
      this.totals = totals;
    };
    return { onSummary: this.plotSink && onSummary, onTotals };
  }

  async finish({ progress }: CommandContext): Promise<void> {
    progress.clear();
    if (this.summary !== undefined) {
      const { plotCoverage } = await import('../../tools/native/coverage/plot.js');
      const title = this.input === '-' ? undefined : `Coverage of ${basename(this.input.replace(/\?.*/, ''))}`;
      await this.plotSink?.write(
        await packText(this.flags.plot ?? '-', Buffer.from(plotCoverage(this.summary, { title }))),
      );
    }
    if (this.totals !== undefined) {
      const table = Buffer.from(formatCutoffTotals(this.totals, this.flags.cutoff ?? 0));
      await (this.totalsSink ?? process.stderr).write(await packText(this.flags.totals ?? '-', table));
    }
    await this.plotSink?.commit();
    await this.totalsSink?.commit();
  }

  abort(): void {
    this.plotSink?.abort();
    this.totalsSink?.abort();
  }
}
