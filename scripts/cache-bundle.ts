// Stores V8's compiled code for the bundle. V8 compiles a function at its first call, so the commonest commands run first.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Script } from 'node:vm';

const LAUNCHER = resolve('dist/cli/launch.cjs');
const SAM = `@SQ\tSN:a\tLN:9\n${'r\t0\ta\t1\t9\t4M\t*\t0\t0\tACGT\tIIII\tNM:i:0\n'.repeat(5000)}`;
const COMMANDS = [
  'view reads.sam -o reads.bam',
  'view reads.bam -o copy.sam',
  'flagstat reads.bam -o counts.txt',
  'coverage reads.bam -o depth.bedgraph',
];

const source = readFileSync('dist/cli/bundle.js');
const script = new Script(source.toString('latin1'));
const { run }: { run(words: string[]): Promise<number> } = script.runInThisContext()(createRequire(LAUNCHER), LAUNCHER);
const folder = mkdtempSync(join(tmpdir(), 'lociflow-'));
try {
  writeFileSync(join(folder, 'reads.sam'), SAM);
  for (const command of COMMANDS) {
    const words = command.split(' ').map((word) => (word.includes('.') ? join(folder, word) : word));
    if ((await run([...words, '-j', '1'])) !== 0) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
// The launcher uses the code only for the source that follows it.
writeFileSync('dist/cli/bundle.cache', Buffer.concat([script.createCachedData(), source]));
