import { resolve } from 'node:path';
import type { Command } from 'commander';
import { writeWhole } from '../../io/open-sink.js';
import { UsageError } from '../../model/errors.js';
import { checkWritable } from '../../pipe/driver/output.js';
import type { PipeReport } from '../../pipe/spec/report.js';

export interface ReportFlags {
  readonly report?: string;
  readonly output?: string;
}

export function addReportOption(command: Command): Command {
  return command.option('--report <FILE>', 'write what each chunk did, as .json or as an .html page');
}

/** Checks the path now, since the report is written last. */
export function reportWriter({
  report: path,
  output,
}: ReportFlags): ((report: PipeReport) => Promise<void>) | undefined {
  if (path === undefined) return undefined;
  if (!/\.(?:json|html?)$/i.test(path))
    throw new UsageError(`${path}: the name of a report must end in .json or .html`);
  if (output !== undefined && resolve(output) === resolve(path))
    throw new UsageError(`${path}: the report would replace the output. Give it another name`);
  checkWritable(path);
  const render = /\.json$/i.test(path) ? toJson : toPage;
  return async (report) => writeWhole(path, Buffer.from(await render(report)));
}

async function toPage(report: PipeReport): Promise<string> {
  return (await import('../../pipe/report/page/render-report.js')).renderReport(report);
}

function toJson(report: PipeReport): string {
  return `${JSON.stringify(report, undefined, 2)}\n`;
}
