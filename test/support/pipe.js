import { existsSync, readFileSync } from 'node:fs';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { pipeFiles, read, write } from 'lociflow';
import { listChunks } from '../../dist/pipe/list-chunks.js';
import { withoutHeader } from './generate.js';

export const stream = (text) => Readable.from([Buffer.from(text)]);

/** Runs `pipeFiles` into memory. `records` is the text without its header. It gives an `error` rather than throwing it. */
export async function tryPipe(inputs, options) {
  const [chunks, warnings] = [[], []];
  const output = new Writable({ write: (chunk, _, done) => done(null, chunks.push(chunk)) });
  const outcome = { warnings };
  const onReport = (report) => void Object.assign(outcome, { report });
  try {
    await pipeFiles(inputs, output, { jobs: 2, onWarning: (message) => warnings.push(message), onReport, ...options });
  } catch (error) {
    outcome.error = error;
  }
  const text = Buffer.concat(chunks).toString('latin1');
  return { ...outcome, text, records: withoutHeader(text) };
}

export async function pipe(inputs, options) {
  const outcome = await tryPipe(inputs, options);
  if (outcome.error !== undefined) throw outcome.error;
  return outcome;
}

export async function planOf(inputs, options) {
  const chunks = [];
  for await (const chunk of listChunks(inputs, { command: ['cat'], ...options })) chunks.push(chunk);
  return chunks;
}

export async function save(text, path, options) {
  await pipeline(read(stream(text)), write(path, options));
  return path;
}

/** Reads are `[contig, start from 0, CIGAR]`, or `[]` for an unplaced one, in their order. */
export function samOf(lengths, reads) {
  const header = Object.entries(lengths).map(([name, length]) => `@SQ\tSN:${name}\tLN:${length}\n`);
  const lines = reads.map(([contig = '*', start = -1, cigar = '*'], number) =>
    [`r${number}`, cigar === '*' ? 4 : 0, contig, start + 1, 0, cigar, '*', 0, 0, '*', '*\n'].join('\t'),
  );
  return header.join('') + lines.join('');
}

/** One read every 100 bases of 3,000, which `chunkSize: 1000` cuts into three. */
export const EVEN_SAM = samOf(
  { c: 3000 },
  Array.from({ length: 30 }, (_, number) => ['c', number * 100, '50M']),
);

export const VCF_HEADER =
  '##fileformat=VCFv4.2\n##contig=<ID=c,length=9000>\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n';

export function vcfOf(positions) {
  return VCF_HEADER + positions.map((position) => `c\t${position}\t.\tA\tC\t.\t.\t.\n`).join('');
}

/** A process that has ended but was not reaped is not running. */
export function isRunning(pid) {
  try {
    if (existsSync('/proc/self')) return !/\) [ZX] /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

export function pidsIn(path) {
  return existsSync(path) ? readFileSync(path, 'latin1').split(/\s+/).filter(Boolean).map(Number) : [];
}

export async function until(holds) {
  while (!holds()) await sleep(10);
}

/** A tool for tab-separated text. `program` sees each record, and the header passes. */
export const awk = (program, rest = '') => [
  'awk',
  '-F',
  '\t',
  '-v',
  'OFS=\t',
  `/^#/ { print; next } { ${program} } ${rest}`,
];

/** Merges intervals that overlap, as `bedtools merge` does. */
export const MERGE = awk(
  'if ($1 != c || $2 > e) { if (c) print c, s, e; c = $1; s = $2; e = $3 } else if ($3 > e) e = $3',
  'END { if (c) print c, s, e }',
);

/** Intervals of 60 bases, one every 50, that cover each range. */
export function bedCovering(...ranges) {
  const lines = ranges.flatMap(([from, to]) => Array.from({ length: (to - from) / 50 }, (_, at) => from + 50 * at));
  return lines.map((start) => `c\t${start}\t${start + 60}\n`).join('');
}
