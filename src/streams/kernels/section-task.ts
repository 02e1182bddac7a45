import type { SectionDecoder, StreamOutFormatter } from '../../formatters/format.js';
import { resolveFormat } from '../../formatters/registry.js';
import { asBuffer } from '../../io/threads/shared-memory.js';
import { defineTask } from '../../io/threads/task.js';
import { ByteWriter } from '../../model/byte-writer.js';
import { HeldWarnings, type JobWarnings, type KernelSetup, prepareForJobs } from './prepare-kernel.js';

export interface SectionSetup extends KernelSetup {
  readonly format: string;
  readonly decoding: unknown;
}

export interface SectionJob {
  /** What `Section.pack` wrote, and what it returned. */
  readonly packed: Uint8Array;
  readonly description: unknown;
  /** Shared memory for the kernel's output. */
  readonly memory: Uint8Array;
}

export interface SectionResult extends JobWarnings {
  readonly partial: unknown;
  readonly bytes: Uint8Array;
}

/** Decodes a section and runs the kernel on it. It gives undefined on any fault, which the main thread then meets in order. */
export const sectionTask = defineTask(import.meta.url, 'section', async (setup: SectionSetup) => {
  const formatter = (await resolveFormat(setup.format).loadOutFormatter()) as StreamOutFormatter;
  const decoder = (await formatter.createSectionDecoder?.(setup.decoding)) as SectionDecoder;
  const held = new HeldWarnings();
  const work = await prepareForJobs(setup, decoder.header, held);
  return ({ packed, description, memory }: SectionJob): SectionResult | undefined => {
    try {
      const records = description === undefined ? undefined : decoder.decode(asBuffer(packed), description);
      if (records === undefined) return undefined;
      const output = new ByteWriter(asBuffer(memory));
      return { partial: work(records, output), bytes: output.written(), ...held.take() };
    } catch {
      held.take();
      return undefined;
    }
  };
});
