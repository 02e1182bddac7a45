import { DataError, locate, quote } from '../../model/errors.js';
import type { ByteSource } from '../byte-source.js';
import { LookAhead } from '../look-ahead.js';
import { openBlockBatches } from '../open-block-batches.js';
import { byteOrderMarkSize } from '../text-encoding.js';
import { resolveThreads } from '../threads/thread-count.js';
import { FaiBuilder, type FaiEntry, formatFai } from './fai.js';
import { type FastaHandler, FastaScanner, nameOfTitle } from './fasta-scanner.js';
import { type BlockTable, BlockTableBuilder, formatGzi } from './gzi.js';

export interface FastaIndex {
  readonly entries: readonly FaiEntry[];
  /** For a bgzipped file. */
  readonly blocks: BlockTable | undefined;
}

export interface ScanOptions {
  readonly threads?: number;
  readonly signal?: AbortSignal;
}

/** Good FASTA whose bases can't be found by their offsets. */
export class NotIndexableError extends DataError {}

const REWRITE = 'Rewrite it with `lociflow view FILE -o NEW.fa.gz`';

export async function scanFasta(text: LookAhead, handler: FastaHandler, options: ScanOptions): Promise<void> {
  const start = byteOrderMarkSize(text.head);
  const scanner = new FastaScanner(handler, start);
  for await (const chunk of text.chunks(resolveThreads(options.threads), start)) {
    options.signal?.throwIfAborted();
    scanner.push(chunk);
  }
  scanner.finish();
}

/** Reads a whole FASTA file, plain or bgzipped. */
export async function buildFastaIndex(source: ByteSource, options: ScanOptions = {}): Promise<FastaIndex> {
  const { compression, blockBatches } = await openBlockBatches(source);
  const notBgzf = new NotIndexableError(`is compressed with plain gzip, which can't be indexed. ${REWRITE}`);
  const blocks = new BlockTableBuilder();
  const fai = new FaiBuilder();
  try {
    if (compression === 'gzip') throw notBgzf;
    const text = await LookAhead.open(blocks.watch(blockBatches), source.name);
    if (text.head[0] === 64) throw new DataError('is not FASTA. FASTQ can be streamed, but not indexed');
    if (text.isTranscoded) throw new NotIndexableError(`is UTF-16 or has lone CRs, so can't be indexed. ${REWRITE}`);
    const end: FastaHandler['end'] = (sequence) => {
      if (sequence.raggedLine !== undefined) {
        const reason = `the lines of ${quote(nameOfTitle(sequence.title))} differ in length, so it can't be indexed`;
        throw new NotIndexableError(`${reason}. ${REWRITE}`, { place: `line ${sequence.raggedLine}` });
      }
      fai.add(sequence);
    };
    await scanFasta(text, { end }, options);
  } finally {
    await blockBatches.return(undefined);
  }
  if (compression === 'bgzf' && !blocks.isComplete) throw notBgzf;
  return { entries: fai.entries, blocks: compression === 'bgzf' ? blocks.table : undefined };
}

export interface IndexFile {
  readonly extension: 'fai' | 'gzi';
  readonly bytes: Buffer;
}

/** A FASTA file's `.fai`, and its `.gzi` if it is bgzipped, as `samtools faidx` writes them. */
export async function indexSequences(source: ByteSource, options: ScanOptions = {}): Promise<IndexFile[]> {
  try {
    const { entries, blocks } = await buildFastaIndex(source, options);
    const fai: IndexFile = { extension: 'fai', bytes: formatFai(entries) };
    return blocks === undefined ? [fai] : [fai, { extension: 'gzi', bytes: formatGzi(blocks) }];
  } catch (error) {
    throw locate(error, { file: source.name });
  }
}
