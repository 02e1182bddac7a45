import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { resolveFormat } from '../../../formatters/registry.js';
import { openSink } from '../../../io/open-sink.js';
import { writeSmallFile } from '../../../io/small-files.js';
import { LineHeader } from '../../../model/line/header.js';
import { describeEnding } from '../../process/describe-ending.js';
import { isSuccess, Launcher } from '../../process/launcher.js';
import { runProcess } from '../../process/run-process.js';
import { ToolError } from '../../spec/errors.js';
import { membersOf, variableOf } from '../../spec/placeholders.js';
import { spellReduceScript } from '../../spec/reduce-script.js';
import { isUnparsed } from '../../spec/table-settings.js';
import { readSliceBytes } from '../../store/tables/whole-rows.js';
import type { ChunkOutput, StoredOutput } from '../assemble.js';
import { type Gathering, gather } from '../gather.js';
import { writeOutputs } from '../write-outputs.js';
import { TableGathering } from './gather-table.js';
import type { ResultFile } from './outputs.js';

/** For the mergers of presets, which are scripts of this package. */
const INSTALLATION = [
  ['node', process.execPath],
  ['dist', fileURLToPath(new URL('../../..', import.meta.url))],
];

/** Writes each run's output as a file in `scratch`, and makes the result from those by the user's script. */
export async function* reduce(gathering: Gathering, script: string, scratch: string): AsyncGenerator<ResultFile> {
  const parts = await writeParts(gathering, scratch);
  const path = join(scratch, 'result');
  if (parts.length === 0) return;
  const { folder, plan, signal } = gathering;
  const { env, directory, reference } = plan.settings;
  const list = join(scratch, 'parts.txt');
  writeSmallFile(list, parts.map((part) => `${part}\n`).join(''));
  const spelled = spellReduceScript(script, parts.length);
  const members = script.includes('{parts}') ? membersOf('parts', parts.length) : [];
  const values = [
    ['parts-list', list],
    ['root', folder.at('files')],
    ...INSTALLATION,
    ...members.map((name, at) => [name, parts[at]]),
  ];
  const request = {
    argv: ['bash', '-o', 'pipefail', '-c', spelled],
    env: { ...env, ...Object.fromEntries(values.map(([name, value]) => [variableOf(name), value])) },
    ...{ directory, input: undefined, outputPath: path, timeout: undefined, signal },
  };
  const launcher = Launcher.acquire();
  const { ending, stderr } = await runProcess(request, launcher).finally(() => launcher.release());
  if (!isSuccess(ending)) {
    const reason = describeEnding(ending, 'bash', undefined).replace('the tool', 'the script');
    throw new ToolError({ place: '--reduce', reason, command: script, stderr });
  }
  yield { header: new LineHeader(), path, reference };
}

async function writeParts(gathering: Gathering, scratch: string): Promise<string[]> {
  const { settings } = gathering.plan;
  const { expect, columns, reference } = settings;
  const table = columns && new TableGathering(gathering);
  const parts: string[] = [];
  for await (const [first, outputs] of groupByRun(table?.stored() ?? gather(gathering))) {
    const stored = first.run?.outcome.output?.kept.format;
    const format = resolveFormat(expect ?? (table ? 'lines' : (stored ?? first.header.textFormat)));
    const extension = expect === undefined && isUnparsed(settings) ? '' : format.extensions[0];
    // The names sort as the chunks do.
    const path = join(scratch, `part-${String(parts.length).padStart(6, '0')}${extension}`);
    parts.push(path);
    if (isUnparsed(settings)) await writeUnparsed(outputs as AsyncIterable<StoredOutput>, path);
    else await writeOutputs(table?.toRows(outputs) ?? outputs, path, () => ({ format, reference }), 1);
  }
  return parts;
}

async function writeUnparsed(outputs: AsyncIterable<StoredOutput>, path: string): Promise<void> {
  const sink = await openSink(path);
  try {
    for await (const { slice } of outputs) for await (const bytes of readSliceBytes(slice)) await sink.write(bytes);
    await sink.commit();
  } finally {
    sink.abort();
  }
}

/** Each group has to be read to its end. What is of no run, such as a fused interval, goes with the run before. */
async function* groupByRun(
  outputs: AsyncGenerator<ChunkOutput>,
): AsyncGenerator<[first: ChunkOutput, all: AsyncIterable<ChunkOutput>]> {
  try {
    let next = await outputs.next();
    while (!next.done && next.value.run === undefined) next = await outputs.next();
    async function* readGroup({ run }: ChunkOutput): AsyncGenerator<ChunkOutput> {
      for (; !next.done && (next.value.run ?? run) === run; next = await outputs.next()) yield next.value;
    }
    while (!next.done) yield [next.value, readGroup(next.value)];
  } finally {
    await outputs.return(undefined);
  }
}
