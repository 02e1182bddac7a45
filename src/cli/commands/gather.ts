import { gatherChunks } from '../../pipe/gather-chunks.js';
import { WorkFolder } from '../../pipe/workdir/folder.js';
import type { CommandDefinition } from '../command.js';
import { addOutputOptions, type OutputFlags, writeOptions } from '../options/output.js';
import { protectInputs } from '../options/protect-inputs.js';
import { addReportOption, type ReportFlags, reportWriter } from '../options/report.js';
import { wholeNumber } from '../options/values.js';

export const command: CommandDefinition<OutputFlags & ReportFlags> = {
  description:
    "Check the seams of a work folder's chunks, and join them into one sorted result. " +
    'While any chunk is missing it names them and writes nothing. It holds a few batches in memory.',
  examples: ['lociflow gather work -o calls.vcf.gz --report report.json'],
  configure(command) {
    addReportOption(addOutputOptions(command.argument('<DIR>', 'the work folder')))
      .option('-T, --reference <FASTA>', "the reference, for CRAM (default: the plan's)")
      .option('-j, --jobs <N>', 'threads (default: the cores that this process may use, up to 4)', wholeNumber(1));
  },
  async run([workDir], given, context) {
    const { inputs, settings } = WorkFolder.open(workDir).plan;
    const flags = { ...given, reference: given.reference ?? settings.reference };
    const sources = [...inputs.flatMap(({ location }) => location ?? []), ...settings.files];
    for (const output of [flags.output, flags.report ?? flags.output]) protectInputs(output, sources, flags);
    await gatherChunks(workDir, flags.output ?? '-', {
      threads: flags.jobs,
      signal: context.signal,
      write: (header) => writeOptions(flags, header, context),
      onWarning: context.warn,
      onReport: reportWriter(flags),
      onProgress: ({ finishedChunks, plannedChunks }) =>
        context.progress.update({ done: finishedChunks, total: plannedChunks, unit: 'chunks' }),
    });
  },
};
