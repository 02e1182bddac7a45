import type { Conversion } from '../../formatters/format.js';
import { loadPortable, type PortableName } from '../../io/threads/portable.js';
import { ByteWriter } from '../../model/byte-writer.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import type { Warn } from '../../model/warnings.js';
import type { Kernel, KernelResult, Work } from './kernel.js';
import { type Allocate, type BoundStep, prepareSteps } from './step.js';

/** A kernel and the steps before it, as plain data. */
export interface KernelSetup {
  readonly steps: readonly BoundStep[];
  readonly kernel: PortableName;
  readonly options: unknown;
}

export interface JobWarnings {
  readonly warnings: readonly string[];
  readonly kernelWarnings: readonly string[];
}

/** Keeps a job's warnings, for the main thread to give in order. */
export class HeldWarnings {
  private readonly ofReading = new Set<string>();
  private readonly ofKernel = new Set<string>();
  readonly warn: Warn = (message) => void this.ofReading.add(message);
  readonly warnOfKernel: Warn = (message) => void this.ofKernel.add(message);

  take(): JobWarnings {
    const held = { warnings: [...this.ofReading], kernelWarnings: [...this.ofKernel] };
    this.ofReading.clear();
    this.ofKernel.clear();
    return held;
  }
}

/** The steps and then the kernel, for a task on any thread. */
export async function prepareForJobs(
  { steps, kernel, options }: KernelSetup,
  header: Header,
  held: HeldWarnings,
  allocate?: Allocate,
): Promise<Work<GenomicRecord, unknown>> {
  const chain = await prepareSteps(steps, header, held.warn, allocate);
  const prepare = await loadPortable<Kernel<unknown, GenomicRecord, unknown>['run']>(kernel);
  const work = await prepare(options, chain.header, held.warnOfKernel);
  return (records, output) => work(chain.apply(records), output);
}

/** The same for the records that the main thread decodes in order. */
export async function prepareHere<Options, R extends GenomicRecord, Partial>(
  chain: Conversion,
  kernel: Kernel<Options, R, Partial>,
  options: Options,
  warn: Warn,
): Promise<(records: readonly GenomicRecord[]) => Generator<KernelResult<Partial>>> {
  const work = await kernel.run(options, chain.header as Header<R>, warn);
  const output = new ByteWriter(Buffer.allocUnsafeSlow(64 * 1024));
  return function* (records) {
    if (records.length === 0) return;
    output.clear();
    yield { partial: work(chain.apply(records) as readonly R[], output), bytes: output.written() };
  };
}
