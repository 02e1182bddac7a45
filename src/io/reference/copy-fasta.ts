import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ByteWriter } from '../../model/byte-writer.js';
import type { ByteSource } from '../byte-source.js';
import { createTemporaryFolder, type TemporaryFolder } from '../cleanup.js';
import { LookAhead } from '../look-ahead.js';
import { openBlockBatches } from '../open-block-batches.js';
import { toIoError } from '../system-errors.js';
import { FaiBuilder } from './fai.js';
import type { FastaLayout } from './fasta-scanner.js';
import { type FastaIndex, type ScanOptions, scanFasta } from './index-fasta.js';

export interface FastaCopy {
  readonly path: string;
  readonly folder: TemporaryFolder;
}

const WRITE_SIZE = 1024 * 1024;

/** For FASTA that can't be read in place. The temporary copy has each sequence on one line. */
export async function copyAndIndex(
  source: ByteSource,
  options: ScanOptions,
): Promise<FastaIndex & { copy: FastaCopy }> {
  const folder = createTemporaryFolder();
  const path = join(folder.path, 'reference.fa');
  const fai = new FaiBuilder();
  const output = new ByteWriter();
  let descriptor: number | undefined;
  let written = 0;
  let open: { sequence: FastaLayout; offset: number } | undefined;
  const flush = (): void => {
    descriptor ??= openSync(path, 'wx');
    writeFileSync(descriptor, output.written());
    written += output.length;
    output.clear();
  };
  const bases = (bytes: Buffer, sequence: FastaLayout): number => {
    if (open?.sequence !== sequence) {
      output.copy(Buffer.concat([Buffer.from('>'), sequence.title, Buffer.from('\n')]));
      open = { sequence, offset: written + output.length };
    }
    output.copy(bytes);
    if (output.length >= WRITE_SIZE) flush();
    return open.offset;
  };
  const end = (sequence: FastaLayout): void => {
    const offset = bases(Buffer.from('\n'), sequence);
    fai.add({ ...sequence, offset, lineBases: sequence.length, lineBytes: sequence.length + 1 });
  };
  try {
    await scanFasta(
      await LookAhead.open((await openBlockBatches(source)).blockBatches, source.name),
      { bases, end },
      options,
    );
    flush();
    return { entries: fai.entries, blocks: undefined, copy: { path, folder } };
  } catch (error) {
    folder.remove();
    throw toIoError(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
