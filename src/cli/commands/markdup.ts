import { resolve } from 'node:path';
import { openSink } from '../../io/open-sink.js';
import { UsageError } from '../../model/errors.js';
import { encodeText } from '../../model/text.js';
import { readAlignments } from '../../streams/reading/read.js';
import type { DuplicationMetrics } from '../../tools/native/markdup/metrics.js';
import { formatDuplicationMetrics } from '../../tools/native/markdup/report.js';
import { writeMarkedDuplicates } from '../../tools/native/markdup/write-marked.js';
import type { CommandDefinition } from '../command.js';
import { addInputOptions, inputsOrStdin, readOptions } from '../options/input.js';
import { addOutputOptions, type OutputFlags, writeOptions } from '../options/output.js';
import { protectInputs } from '../options/protect-inputs.js';
import { addRegionOptions } from '../options/regions.js';
import { checkTextOutput, packText } from '../options/text-output.js';
import { memorySize, wholeNumber } from '../options/values.js';

interface Flags extends OutputFlags {
  readonly remove?: boolean;
  readonly metrics?: string;
  readonly opticalDistance?: number;
  readonly memory?: number;
  readonly tmpDir?: string;
}

export const command: CommandDefinition<Flags> = {
  description:
    'Flag duplicates among reads sorted by position, as Picard MarkDuplicates does. It needs no fixmate step. ' +
    'It holds -m of read ends in memory, and spills the rest. A file is read twice; a pipe is copied to a temporary file.',
  examples: [
    'lociflow markdup sample.bam -o marked.bam --metrics duplicates.txt',
    'lociflow sort -u sample.bam | lociflow markdup --remove -o unique.bam',
  ],
  configure(command) {
    command
      .argument('[INPUT]', 'alignments: a path, a URL, or - for stdin')
      .option('--remove', 'leave duplicates out')
      .option('--metrics <FILE>', "write metrics in Picard's layout, which MultiQC reads")
      .option('--optical-distance <N>', 'most pixels between optical duplicates (default: 100)', wholeNumber(0))
      .option('-m, --memory <SIZE>', 'memory to sort read ends in (default: 16M)', memorySize)
      .option('--tmp-dir <DIR>', 'where temporary files go (default: $TMPDIR, or /tmp)');
    addOutputOptions(addRegionOptions(addInputOptions(command)));
  },
  async run(inputs, flags, context) {
    const [input] = inputsOrStdin(inputs);
    const { remove, opticalDistance, memory, tmpDir: temporaryFolder } = flags;
    protectInputs(flags.output, [input], flags);
    if (flags.metrics !== undefined) protectMetrics(flags.metrics, input, flags);
    const sink = flags.metrics === undefined ? undefined : await openSink(flags.metrics);
    let report = '';
    const onMetrics = (metrics: DuplicationMetrics): void => {
      report = formatDuplicationMetrics(metrics, { input: /^-$|^\/dev\//.test(input) ? undefined : input });
    };
    try {
      const reader = readAlignments(input, await readOptions(flags, context));
      const options = { remove, opticalDistance, memory, temporaryFolder, onMetrics };
      const writing = writeOptions(flags, await reader.header(), context);
      await writeMarkedDuplicates(reader, flags.output ?? '-', { ...writing, ...options });
      await sink?.write(await packText(flags.metrics ?? '-', encodeText(report)));
      await sink?.commit();
    } finally {
      sink?.abort();
    }
  },
};

function protectMetrics(metrics: string, input: string, flags: Flags): void {
  protectInputs(metrics, [input], flags);
  const place = (output: string): string => resolve(output === '-' ? '/dev/stdout' : output);
  if (place(metrics) === place(flags.output ?? '-') && metrics !== '/dev/null') {
    throw new UsageError('the metrics and the reads need different outputs');
  }
  checkTextOutput(metrics);
}
