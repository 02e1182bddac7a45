import { generateReference, generateSam, toFasta } from './generate.js';
import { output, shell } from './run.js';
import { scratch } from './scratch.js';

/**
 * A folder with `ref.fa`, its `.fai` and `.dict`, an indexed `s.bam`, and `files`.
 * `sh` gives the stdout of a script that must succeed there, and `attempt` the whole result. `lf` is lociflow.
 */
export async function genomeFiles(t, files = {}, reference = generateReference()) {
  const path = scratch(t, { 'ref.fa': toFasta(reference), 's.sam': generateSam({ reference }), ...files });
  const attempt = (script) =>
    shell(`set -e; lf() { "${process.execPath}" "$LOCIFLOW" "$@"; }; ${script}`, { cwd: path() });
  const sh = (script) => output(attempt(script));
  await sh(
    'samtools faidx ref.fa; samtools dict ref.fa > ref.dict; samtools view -bo s.bam s.sam; samtools index s.bam',
  );
  return { path, sh, attempt };
}
