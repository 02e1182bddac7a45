import type { GatherOptions } from '../../pipe/gather-chunks.js';
import { gatherChunks } from '../../pipe/gather-chunks.js';
import { Launcher } from '../../pipe/process/launcher.js';
import { WorkFolder } from '../../pipe/workdir/folder.js';
import type { CommandDefinition } from '../command.js';
import { addCollected, protectFromCollected } from '../options/collect.js';
import { addOutputOptions, type OutputFlags, writeOptions } from '../options/output.js';
import { addIncompleteOption, addSeamOptions } from '../options/pipe.js';
import { protectInputs } from '../options/protect-inputs.js';
import { addReportOption, type ReportFlags, reportWriter } from '../options/report.js';
import { wholeNumber } from '../options/values.js';

interface Flags
  extends OutputFlags,
    ReportFlags,
    Pick<GatherOptions, 'seams' | 'ignoreFields' | 'repair' | 'failIncomplete' | 'collect'> {}

export const command: CommandDefinition<Flags> = {
  description:
    "Check the seams of a work folder's chunks, and join them into one sorted result. " +
    'While any chunk is missing it names them and writes nothing. It holds a few batches in memory.',
  examples: ['lociflow gather work -o calls.vcf.gz --report report.json'],
  graceMilliseconds: 3000,
  configure(command) {
    addReportOption(addOutputOptions(command.argument('<DIR>', 'the work folder')))
      .option('-T, --reference <FASTA>', "the reference, for CRAM (default: the plan's)")
      .option('--collect <NAME=FILE>', 'another file for an output that the plan collects; repeatable', addCollected)
      .option('-j, --jobs <N>', 'threads (default: the cores that this process may use, up to 4)', wholeNumber(1));
    addSeamOptions(addIncompleteOption(command))
      .option('--repair', 'run the tool again, on this machine, around the seams that need it')
      .optionsGroup('Options:');
  },
  async run([workDir], given, context) {
    const { inputs, settings } = WorkFolder.open(workDir).plan;
    const flags = { ...given, reference: given.reference ?? settings.reference };
    const sources = [...inputs.flatMap(({ location }) => location ?? []), ...settings.files];
    for (const output of [flags.output, flags.report ?? flags.output]) protectInputs(output, sources, flags);
    protectFromCollected(
      [...(settings.collectTo ?? []), ...(flags.collect ?? []).map(({ file }) => file)],
      sources,
      flags,
    );
    await gatherChunks(workDir, flags.output ?? '-', {
      threads: flags.jobs,
      seams: flags.seams,
      ignoreFields: flags.ignoreFields,
      repair: flags.repair,
      failIncomplete: flags.failIncomplete,
      collect: flags.collect,
      signal: context.signal,
      write: (header) => writeOptions(flags, header, context),
      onWarning: context.warn,
      onReport: reportWriter(flags),
      onProgress: ({ finishedChunks, plannedChunks }) =>
        context.progress.update({ done: finishedChunks, total: plannedChunks, unit: 'chunks' }),
    }).finally(Launcher.reap);
  },
};
