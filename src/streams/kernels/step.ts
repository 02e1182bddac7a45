import type { Conversion } from '../../formatters/format.js';
import { loadPortable, nameOf, type Portable, type PortableName, portable } from '../../io/threads/portable.js';
import type { GenomicRecord, Header } from '../../model/record.js';
import type { Warn } from '../../model/warnings.js';

/** Work on each record by itself, such as a filter, whose options are plain data so that any thread can run it. */
export type Step<Options, In extends GenomicRecord, Out extends GenomicRecord = In> = Portable<
  (
    options: Options,
    header: Header<In>,
    warn: Warn,
    allocate?: Allocate,
  ) => Conversion<In, Out> | Promise<Conversion<In, Out>>
>;

/** Present where records last only as long as their block batch. It gives memory that does too. */
export type Allocate = (size: number) => Buffer;

export function defineStep<Options, In extends GenomicRecord, Out extends GenomicRecord = In>(
  url: string,
  name: string,
  prepare: Step<Options, In, Out>['run'],
): Step<Options, In, Out> {
  return portable(url, name, prepare);
}

export interface BoundStep {
  readonly step: PortableName;
  readonly options: unknown;
  /** The fields of a record that it looks at. Absent for all. */
  readonly fields?: readonly string[];
}

export function bindStep<Options, In extends GenomicRecord, Out extends GenomicRecord>(
  step: Step<Options, In, Out>,
  options: Options,
  fields?: readonly string[],
): BoundStep {
  return { step: nameOf(step), options, fields };
}

export async function prepareSteps(
  steps: readonly BoundStep[],
  header: Header,
  warn: Warn,
  allocate?: Allocate,
): Promise<Conversion> {
  let chain: Conversion = { header, apply: (records) => records };
  for (const { step, options } of steps) {
    const before = chain;
    const prepare = await loadPortable<Step<unknown, GenomicRecord>['run']>(step);
    const next = await prepare(options, before.header, warn, allocate);
    chain = { header: next.header, apply: (records) => next.apply(before.apply(records)) };
  }
  return chain;
}
