import type { Decoder } from '../../formatters/format.js';
import { isBuiltIn } from '../../formatters/registry.js';
import { type BlockBatch, releaseBlockBatch, unpackBlockBatch } from '../../io/block-batch.js';
import { runInOrder } from '../../io/threads/in-order.js';
import { nameOf } from '../../io/threads/portable.js';
import { Session } from '../../io/threads/session.js';
import { asBuffer, outputBuffers } from '../../io/threads/shared-memory.js';
import type { GenomicRecord } from '../../model/record.js';
import type { Warn } from '../../model/warnings.js';
import { BodyReader } from '../reading/body-reader.js';
import type { FramedInput, OpenInput } from '../reading/open-input.js';
import type { PreparedReading } from '../reading/record-reader.js';
import { type BlockBatchJob, blockBatchTask } from './block-batch-task.js';
import type { Kernel, KernelResult } from './kernel.js';
import { prepareHere } from './prepare-kernel.js';

/** Strict checking compares each record with those before it, so it stays in order. */
export function canSplit(input: OpenInput): boolean {
  if (!isBuiltIn(input.format) || input.context.checking === 'strict') return false;
  if (!input.isFramed) return input.openSections !== undefined;
  return input.formatter.createDecoder(input.header, input.context).guessStart !== undefined;
}

/**
 * Each thread unpacks and analyses block batches of its own. A block batch's result counts only if the bytes around its
 * guessed start make whole records with those left over before it. Any other block batch is done again here, in order.
 */
export async function* runOnBlockBatches<Options, R extends GenomicRecord, Partial>(
  { selection, steps, chain }: PreparedReading,
  input: FramedInput,
  kernel: Kernel<Options, R, Partial>,
  options: Options,
  warnOfKernel: Warn,
  givesLists: boolean,
): AsyncGenerator<KernelResult<Partial>> {
  const { file, checking, warn } = input.context;
  const body = selection.body ?? input.body;
  const reader = new BodyReader(input, body);
  const { frames } = reader;
  const runHere = await prepareHere(chain, kernel, options, warnOfKernel);

  yield* runHere(frames.push(body.first));
  const headerBytes = new Uint8Array(input.headerBytes);
  const format = input.format.name;
  const setup = { file, format, checking, headerBytes, steps, kernel: nameOf(kernel), options, givesLists };
  const session = await Session.open(blockBatchTask, setup, input.threads);
  for await (const [{ blockBatch, memory }, result] of runInOrder(session, toJobs(body.blockBatches))) {
    try {
      reader.reach(blockBatch);
      const straddling = result && Buffer.concat([frames.carry, result.head]);
      if (result !== undefined && straddling !== undefined && isWholeFrames(frames.decoder, straddling)) {
        frames.carry = Buffer.alloc(0);
        yield* runHere(frames.push(straddling));
        frames.count += result.frameCount;
        frames.carry = asBuffer(result.tail);
        for (const warning of result.warnings) warn(warning);
        for (const warning of result.kernelWarnings) warnOfKernel(warning);
        yield { partial: result.partial as Partial, bytes: asBuffer(result.bytes) };
      } else {
        yield* runHere(frames.push(unpackBlockBatch(blockBatch)));
      }
    } finally {
      outputBuffers.give(result?.bytes ?? memory);
      releaseBlockBatch(blockBatch);
    }
  }
  yield* runHere(reader.end());
}

async function* toJobs(blockBatches: AsyncIterable<BlockBatch>): AsyncGenerator<BlockBatchJob> {
  for await (const blockBatch of blockBatches) yield { blockBatch, memory: outputBuffers.take() };
}

function isWholeFrames(decoder: Decoder, bytes: Buffer): boolean {
  let start = 0;
  try {
    while (start >= 0 && start < bytes.length) start = decoder.findEnd(bytes, start, false);
  } catch {
    // Reading in order meets the same fault, and names its place.
    return false;
  }
  return start === bytes.length;
}
