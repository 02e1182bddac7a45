import type { Section, Sections } from '../../formatters/format.js';
import { runInOrder } from '../../io/threads/in-order.js';
import { nameOf } from '../../io/threads/portable.js';
import { Session } from '../../io/threads/session.js';
import { asBuffer, outputBuffers, SharedBuffers } from '../../io/threads/shared-memory.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { GenomicRecord } from '../../model/record.js';
import type { Warn } from '../../model/warnings.js';
import type { StreamInput } from '../reading/open-input.js';
import { type PreparedReading, setWanted } from '../reading/record-reader.js';
import type { Kernel, KernelResult } from './kernel.js';
import { prepareHere } from './prepare-kernel.js';
import { type SectionJob, sectionTask } from './section-task.js';

const packedBuffers = new SharedBuffers(2 * 1024 * 1024);

/** Each thread decodes and analyses sections of its own. One that gives no result there is done here, in order. */
export async function* runOnSections<Options, R extends GenomicRecord, Partial>(
  reading: PreparedReading,
  input: StreamInput,
  kernel: Kernel<Options, R, Partial>,
  options: Options,
  warnOfKernel: Warn,
  fields: readonly string[] | undefined,
): AsyncGenerator<KernelResult<Partial>> {
  const runHere = await prepareHere(reading.chain, kernel, options, warnOfKernel);
  setWanted(input, reading, fields);
  const sections = (await input.openSections?.()) as Sections;
  try {
    const setup = {
      format: input.format.name,
      decoding: sections.setup,
      steps: reading.steps,
      kernel: nameOf(kernel),
      options,
    };
    const session = await Session.open(sectionTask, setup, input.threads);
    const pending: Section[] = [];
    for await (const [{ packed, memory }, result] of runInOrder(session, toJobs(sections, pending))) {
      const section = pending.shift() as Section;
      try {
        input.options.signal?.throwIfAborted();
        if (result === undefined) {
          for await (const records of section.decode()) yield* runHere(records);
        } else {
          for (const warning of result.warnings) input.context.warn(warning);
          for (const warning of result.kernelWarnings) warnOfKernel(warning);
          yield { partial: result.partial as Partial, bytes: asBuffer(result.bytes) };
        }
      } finally {
        outputBuffers.give(result?.bytes ?? memory);
        packedBuffers.give(packed);
      }
    }
  } finally {
    sections.close();
  }
}

async function* toJobs(sections: Sections, pending: Section[]): AsyncGenerator<SectionJob> {
  for await (const section of sections) {
    const packed = new ByteWriter(packedBuffers.take());
    const description = await section.pack(packed);
    pending.push(section);
    yield { packed: packed.written(), description, memory: outputBuffers.take() };
  }
}
